"""What the product takes a good roster to be, where the workbook does not say.

The checker and the solvers both price a roster by this. The tests' naive judge does not import it.
"""
