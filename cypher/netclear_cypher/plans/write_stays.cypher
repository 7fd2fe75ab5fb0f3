// As write_steps, for a plan too large to list each step: the first and last steps of each stay.
UNWIND range(0, size($nodes) - 1) AS i
MATCH (n:NetclearNode) WHERE id(n) = $nodes[i]
WITH n, $first[i] AS first, $last[i] AS last, $clean_from[i] AS clean_from
SET n.netclear_role = $role, n.netclear_first_step = first[0], n.netclear_last_step = last[-1],
    n.netclear_steps = null, n.netclear_from = first, n.netclear_to = last,
    n.netclear_planned_clean_from = clean_from
