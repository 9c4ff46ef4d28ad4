#!/bin/sh
echo "ModuleNotFoundError: No module named 'openmm'" >&2
exit 1
