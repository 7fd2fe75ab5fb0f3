"""A plan as a sequence of pairs, in which whole branches can move a long way at once."""
