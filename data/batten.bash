# Completion for batten. The options come from its own --help, so they cannot fall behind.
# shellcheck shell=bash

_batten() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} choices=
    case $before in
    --scheme) choices='fair tension catmull-rom recursive hopi sinc linear bspline tension-bspline bezier' ;;
    --colours) choices='auto' ;;
    --tension) choices='auto straight' ;;
    --*) choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null |
        sed -n "s/^ *$before=\([a-z|-]*|[a-z-]*\).*/\1/p" | tr '|' ' ') ;;
    esac
    if [[ -z $choices && $COMP_CWORD == 1 ]]; then
        choices='export sample fit fair plot combine offset outline trace warp blend --help --version'
    elif [[ -z $choices && $word == -* ]]; then
        choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -oE -- '--[a-z-]+')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _batten batten
