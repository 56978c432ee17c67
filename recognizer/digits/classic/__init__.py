"""Cutting touching digits apart, after Kim, Kim, Park and Bu (2001).

clusters > contours > cuts > features > perceptron > search; `reader` runs them in that order.
"""
