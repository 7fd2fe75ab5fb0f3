// Takes the property $key off the nodes. $mark is the map {key: null}.
MATCH (n:NetclearNode) WHERE n[$key] IS NOT NULL
SET n += $mark
