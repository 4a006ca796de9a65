"""Greedy colorings, and the local searches for a coloring with k colors."""
