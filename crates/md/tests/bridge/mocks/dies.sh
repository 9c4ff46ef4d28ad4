#!/bin/sh
echo '{"protocol": 1}'
read -r request
echo 'first words' >&2
seq 20000 >&2
echo 'out of memory' >&2
exit 3
