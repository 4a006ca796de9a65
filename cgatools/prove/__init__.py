"""Proofs beyond the linear program: Mycielski subgraphs, odd sets, branch-and-price, column
enumeration, SAT, and the counting arguments and exhaustive search that rules call for.
"""
