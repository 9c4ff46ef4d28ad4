#!/bin/sh
# Gives its process id as the potential energy, and its process group as the kinetic energy.
echo '{"protocol": 3}'
group=$(ps -o pgid= -p $$ 2>/dev/null || cut -d ' ' -f 5 /proc/$$/stat)
measured="{\"done\": {\"potential\": $$, \"kinetic\": $group, \"watched\": []}}"
while read -r request; do
    case $request in
    *'"prepare"'*) echo '{"done": {"description": "mock", "name": "mock", "devices": [], "properties": {}}}' ;;
    *'"minimise"'*) echo '{"done": [[0, 0, 0]]}' ;;
    *'"save"'*) echo '{"done": {"positions": [[0, 0, 0]]}}' ;;
    *'"measure"'*) echo "$measured" ;;
    *'"steps":13}') echo '{"blew_up": 7}' ;;
    *'"steps":14}') exit 1 ;;
    *'"run"'*) printf '"heartbeat"\n"heartbeat"\n%s\n' "$measured" ;;
    *) echo '{"done": null}' ;;
    esac
done
