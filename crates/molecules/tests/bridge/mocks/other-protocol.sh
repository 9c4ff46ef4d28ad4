#!/bin/sh
echo '{"protocol": 999}'
