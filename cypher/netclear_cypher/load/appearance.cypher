// Gives a batch of nodes the captions, coordinates and priorities that their files had.
// Null sets nothing.
UNWIND range(0, size($nodes) - 1) AS i
MATCH (n:NetclearNode) WHERE id(n) = $nodes[i]
SET n.label = $labels[i], n.x = $xs[i], n.y = $ys[i], n.priority = $priorities[i]
