// Gives the nodes of each of $groups its step under the property $key. Only changes are written.
// A group's mark is the map {key: step}, since older servers cannot SET a key that is a parameter.
UNWIND $groups AS group
UNWIND group.nodes AS node
MATCH (n:NetclearNode) WHERE id(n) = node
WITH n, group.mark AS mark
WHERE coalesce(n[$key], -1) <> coalesce(mark[$key], -1)
SET n += mark
