# Bash completion for all of cst-tools. The options come from each tool's --help.

_cst_tools() {
    local current=$2 previous=$3 help words
    # Bash makes three words of --option=value.
    if [ "$previous" = = ]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    elif [ "$current" = = ]; then
        current=
    fi
    help=$("${1/#\~\//$HOME/}" --help 2>/dev/null | cut -c 3-27 | grep -E '^(-.,|   ) --')
    case $(awk -v option="$previous" '$1 == option "," { print $2, $3 } $1 == option { print $1, $2 }
        $2 == option { print $2, $3 }' <<<"$help") in
    '--format '*) words='auto fasta fastq text lines tokens raw' ;;
    '--encoding '*) words=$(iconv --list | tr -d /) ;;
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
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _cst_tools cst-build partial-covers seeds ovocc cst-query cst-runs cst-plot
