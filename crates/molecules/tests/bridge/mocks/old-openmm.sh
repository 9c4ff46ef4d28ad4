#!/bin/sh
# Runs the real worker, with stand-ins for NumPy and for an OpenMM that gives an old version.
launcher=$2
shift 2
exec python3 -c "import sys, unittest.mock
for name in ['numpy', 'openmm', 'openmm.unit']:
    sys.modules[name] = unittest.mock.MagicMock(__version__='8.1.1')
$launcher" "$@"
