"""Time the library beside its peers, after checking that their answers agree."""
