"""A table beside the network, with the coordinates, labels and priorities of its nodes."""
