"""What is asked: a graph, the rules that a coloring must keep, and what makes one better."""
