# Bash completion for all of cst-tools. The options come from each tool's --help.

# _cst_tools_argument HELP WORD: if an option in WORD takes an argument, prints the option's long
# name, the argument's name, and the part of WORD that comes before the argument's value.
_cst_tools_argument() {
    WORD=$2 awk '
        {
            has_letter = $1 ~ /^-[^-]/
            name = $(1 + has_letter)
            argument[name] = $(2 + has_letter)
            if (has_letter) name_of[substr($1, 2, 1)] = name
        }
        END {
            word = ENVIRON["WORD"]
            if (word ~ /^--./) {
                size = index(word "=", "=")
                typed = substr(word, 1, size - 1)
                for (name in argument)
                    if (index(name, typed) == 1 && found != typed) found = found && name != typed ? "?" : name
            } else if (word ~ /^-/) {
                for (size = 1; size < length(word) && !argument[found]; size++)
                    found = name_of[substr(word, size + 1, 1)]
            }
            if (argument[found]) print found, argument[found], substr(word, 1, size)
        }' <<<"$1"
}

_cst_tools() {
    local help typed current previous option argument before word words
    COMPREPLY=()
    help=$("${1/#\~\//$HOME/}" --help 2>/dev/null | grep -oE '^  (-.,|   ) --[a-z-]+( [^ ]+)?')
    # Bash breaks words at = and : too, so they are taken from the line. $2 is what it will replace.
    read -ra typed <<<"${COMP_LINE:0:COMP_POINT}."
    current=${typed[-1]%.} previous=${typed[-2]}

    read -r option argument before <<<"$(_cst_tools_argument "$help" "$previous")"
    if [[ $option && $before == "$previous" && $before != *= ]]; then
        before=
    else
        read -r option argument before <<<"$(_cst_tools_argument "$help" "$current")"
        [[ $current != --* || $before == *= ]] || option='' argument='' before=''
    fi
    case "$option $argument" in
    *' '[[:lower:]]*) words=${argument//|/$'\n'} ;; # its choices
    '--encoding '*) words=$(iconv --list | sed 's,/*$,,') ;;
    *' FILE') return 0 ;; # with no words, bash completes and quotes file names
    *' '?*)
        compopt +o default 2>/dev/null
        return 0
        ;;
    *)
        [[ $current == -* ]] || return 0
        words=$(grep -o -e '--[a-z-]*' <<<"$help")
        ;;
    esac
    while read -r word; do
        word=$before$word
        if [[ ${word,,} == "${current,,}"* ]]; then
            printf -v word %q "${word:${#current}-${#2}}"
            COMPREPLY+=("$word")
        fi
    done <<<"$words"
}

complete -o default -F _cst_tools cst-build partial-covers seeds ovocc cst-query cst-runs \
    cst-arrays cst-mask cst-matches cst-unique cst-plot
