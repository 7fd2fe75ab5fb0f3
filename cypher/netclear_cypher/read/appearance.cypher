// The caption, coordinates and priority of each of $nodes.
UNWIND $nodes AS node
MATCH (n) WHERE id(n) = node
RETURN collect([toStringOrNull(n.label), toFloatOrNull(n.x), toFloatOrNull(n.y),
                coalesce(n.priority = true, false)]) AS rows
