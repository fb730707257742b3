#!/bin/sh
# usage: generate.sh FOLDER COMMAND...    Writes the completions from the commands' own --help.
# shellcheck disable=SC2016 # the dollar signs are for the scripts that this writes
set -eu
folder=$1
shift

# A line for each option: letter@name@value@help
options() {
	"$1" --help | sed -nE 's/^  (-(.),|   ) --([a-z-]+) ([^ ]*) +(.*)/\2@\3@\4@\5/p'
}

CHOICES='form|b-form=xyxy xywh cxcywh
from|b-from=csv coco voc cvat yolo geojson hocr mot kitti bedpe box
to=csv xyxy xywh cxcywh wkt geojson coco yolo
header=yes no
best=iou area
edge=clip keep drop shift
style=fill outline heat
decimal-mark=. ,
measure=count area perimeter depth sum cover bbox
layout=uniform corners gaussian clusters diagonal sierpinski mixed wires parcels grid nested cross staircase'

{
	printf '# shellcheck shell=bash\n# Completion of the rectkit commands. Written by "make completions".\n'
	printf '_rectkit() {\n\tlocal words=\n\tcase ${1##*/} in\n'
	for command; do
		printf "\t%s) words='%s' ;;\n" "$command" "$(options "$command" | cut -d@ -f2 | sed 's/^/--/' | paste -sd' ' -)"
	done
	printf '\tesac\n\t[[ $2 == -* ]] || words=\n\tcase $3 in\n'
	echo "$CHOICES" | sed -E "s/\|/ | --/; s/^measure/measure | -m/; s/(.*)=(.*)/\t--\1) words='\2' ;;/"
	printf '\tesac\n\tmapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")\n}\ncomplete -o default -F _rectkit %s\n' "$*"
} >"$folder/rectkit.bash"

{
	printf '#compdef %s\n# Written by "make completions".\n\ncase $service in\n' "$*"
	for command; do
		printf '%s)\n\t_arguments -s \\\n' "$command"
		options "$command" | while IFS=@ read -r letter name value help; do
			choices=$(echo "$CHOICES" | sed -nE "s/^(.*\|)?$name(\|.*)?=(.*)/(\3)/p")
			case $value in FILE) choices=_files ;; DIR) choices='_files -/' ;; esac
			help=$(echo "$help" | sed "s/'/'\\\\''/g; s/:/\\\\:/g")
			for word in ${letter:+"-$letter${value:++}"} "--$name${value:+=}"; do
				printf "\t\t'%s[%s]%s' \\\\\n" "$word" "$help" "${value:+:$(echo "$value" | tr : -):${choices:- }}"
			done
		done
		printf "\t\t'*:file:_files'\n\t;;\n"
	done
	echo 'esac'
} >"$folder/_rectkit"
