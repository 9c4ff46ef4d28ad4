#!/bin/sh
echo '{"protocol": 3}'
read -r request
echo 'first words' >&2
seq 20000 >&2
echo 'out of memory' >&2
exit 3
