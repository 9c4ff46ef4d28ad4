#!/bin/sh
# Gives its process id as the potential energy, and its process group as the kinetic energy.
echo '{"protocol": 2}'
while read -r request; do
    case $request in
    *'"minimise"'*) echo '{"done": [[0, 0, 0]]}' ;;
    *'"save"'*) echo '{"done": {"positions": [[0, 0, 0]]}}' ;;
    *'"measure"'*)
        group=$(ps -o pgid= -p $$ 2>/dev/null || cut -d ' ' -f 5 /proc/$$/stat)
        echo "{\"done\": {\"potential\": $$, \"kinetic\": $group, \"watched\": []}}"
        ;;
    *'"steps":13}') echo '{"blew_up": 7}' ;;
    *'"run"'*) printf '"heartbeat"\n"heartbeat"\n{"done": null}\n' ;;
    *) echo '{"done": null}' ;;
    esac
done
