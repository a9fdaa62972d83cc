#!/bin/sh
# Job scripts run this file by itself or as an argument of python3, so it is a program in both languages.
# The shell leaves at its exec, and needs no Python. To Python, that part is a string.
''':'
self=$(readlink -f -- "$0")
exec node "${self%.py}.js" "$@"
'''
import os
import sys

script = os.path.splitext(os.path.realpath(__file__))[0] + '.js'
try:
    os.execvp('node', ['node', script, *sys.argv[1:]])
except OSError as error:
    print(f'{sys.argv[0]}: cannot start node: {error.strerror}. Put Node.js on the PATH', file=sys.stderr)
    sys.exit(127)
