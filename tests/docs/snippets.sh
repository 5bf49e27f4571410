# shellcheck shell=bash
# Runs the manual's code. A block is run if a comment in it says "prints", and must print that.

# run_snippets PAGE LANGUAGE: in a new folder under this one. A block in a compiled language opens
# with its build command, as a comment.
run_snippets() (
    cd "$(mktemp -d -p .)" || exit
    awk -v fence="\`\`\`$2" '
        /^```/ { file = $0 == fence ? "block" NR : ""; next }
        file { print >file }' "$1"
    local blocks block command
    blocks=$(grep -l ' prints ' block*)
    for block in $blocks; do
        case $2 in
        sh) bash -euo pipefail "$block" ;;
        python) python3 "$block" ;;
        *)
            command=$(sed -E '1!d; s@^(// |! )@@' "$block")
            cp "$block" "$(grep -oE 'app\.\w+' <<<"$command")"
            bash -euc "$command"
            ./a.out
            ;;
        esac >printed
        diff -b --label "$1, line ${block#block}" <(sed -n 's/.* prints //p' "$block") \
            <(sed 's/^ *//' printed) -u
    done
)
