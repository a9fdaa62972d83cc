#!/bin/sh
# Lints and type-checks the Python source. Needs Debian's flake8 and mypy.
set -eu
cd "$(dirname "$0")"
/usr/bin/python3 -m flake8 python
/usr/bin/python3 -m mypy python
