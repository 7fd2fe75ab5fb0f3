// Puts the current plan on a batch of nodes that share a $role: $steps[i] are those of $nodes[i].
// With no role and no steps, it removes the visits that an earlier plan left.
UNWIND range(0, size($nodes) - 1) AS i
MATCH (n:NetclearNode) WHERE id(n) = $nodes[i]
WITH n, $steps[i] AS steps, $clean_from[i] AS clean_from
SET n.netclear_role = $role, n.netclear_first_step = steps[0], n.netclear_last_step = steps[-1],
    n.netclear_steps = steps, n.netclear_planned_clean_from = clean_from
