"""Reads a CSV file with pandas, and prints its number of rows."""

import sys

import pandas

print(len(pandas.read_csv(sys.argv[1])))
