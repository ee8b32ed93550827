# Bash completion for all of cst-tools. The options come from each tool's --help.

_cst_tools() {
    local current=$2 previous=$3 words
    if [ "$previous" = = ]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    elif [ "$current" = = ]; then
        current=
    fi
    case $previous in
    -F | --format) words='auto fasta fastq text lines tokens raw' ;;
    --encoding) words=$(iconv --list | tr -d /) ;;
    *)
        # With no words, bash completes file names.
        [[ $current == -* ]] || return 0
        words=$("$1" --help 2>/dev/null | sed -n 's/^  .\{4\}\(--[a-z-]*\).*/\1/p')
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _cst_tools cst-build partial-covers seeds ovocc cst-query cst-runs cst-plot
