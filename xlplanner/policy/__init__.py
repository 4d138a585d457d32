"""The built-in prices of a roster: fair shares, overstaffing and steadiness.

The checker and the solvers both use these. The tests' naive judge does not import them.
"""
