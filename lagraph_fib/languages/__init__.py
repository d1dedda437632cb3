"""Grammars: the walks that spell their words, and their cheapest derivations."""
