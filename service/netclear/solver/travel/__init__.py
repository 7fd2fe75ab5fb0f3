"""Less travel: quick savings for every plan, and a search for plans that have it as their goal."""
