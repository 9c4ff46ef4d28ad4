#!/bin/sh
# Never reads its input.
echo '{"protocol": 3}'
echo "process $$" >&2
exec sleep 60
