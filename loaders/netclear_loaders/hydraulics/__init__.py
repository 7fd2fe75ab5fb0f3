"""Which way water flows in an EPANET model, by its own hydraulics."""
