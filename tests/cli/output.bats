#!/usr/bin/env bats
load ../support/common

@test "text is quoted only where it must be, and reads back" {
	rows n,x1,y1,x2,y2 '"plain",0,0,1,1' '"a,""b""",2,0,3,1' '" c",4,0,5,1' '"# d",6,0,7,1' >f
	gives 'rinter -v f | rinter -v -H' plain,0,0,1,1 '"a,""b""",2,0,3,1' '" c",4,0,5,1' '"# d",6,0,7,1'
}

@test "--tsv reads back" {
	rows n,x1,y1,x2,y2 '"plain",0,0,1,1' '"a,""b""",2,0,3,1' '" c",4,0,5,1' '"# d",6,0,7,1' >f
	gives 'rinter -v --tsv f | rarea' 4
}

@test "--tsv escapes tabs and line breaks" {
	gives "printf '\"a\tb\nc,\",0,0,1,1\n' | rinter -v --tsv" $'a\\tb\\nc,\t0\t0\t1\t1'
}

@test "--excel keeps text from running, and leaves numbers alone" {
	gives "rows =n,x1,y1,x2,y2 '@a,-1,0,1,1' '\"-b,c\",2,0,+3,1' | rinter -v --excel" \
		$'\xef\xbb\xbf\'=n,x1,y1,x2,y2\r' $'\'@a,-1,0,1,1\r' $'"\'-b,c",2,0,+3,1\r'
}

@test "--excel guards a formula wherever a spreadsheet may cut the cell" {
	rows n,x1,y1,x2,y2 'a;=1;-2; @b,0,0,1,1' $'"a\r=1\n+b\t-c",2,0,3,1' '"a;""=1""",4,0,5,1' >f
	gives 'rinter -v -H --excel f | tail -c +4' $'a;\'=1;-2;\' @b,0,0,1,1\r' $'"a\r\'=1' $'\'+b\t\'-c",2,0,3,1\r' \
		$'"a;\'""=1""",4,0,5,1\r'
}

@test "--excel takes a telephone number for text" {
	gives "rows n,x1,y1,x2,y2 '+1 555 123 456,-1e1,0,1,1' | rinter -v -H --excel | tail -c +4" $'\'+1 555 123 456,-1e1,0,1,1\r'
}

@test "--excel lets no formula through, and reads back apart from its apostrophes" {
	python - <<-'EOF'
		import csv, io, random, subprocess
		def rinter(text, *options):
		    return subprocess.run(["rinter", "-v", *options], input=text.encode(), stdout=subprocess.PIPE, check=True).stdout.decode("utf-8-sig")
		def parse(text, delimiter=","):
		    return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))
		for seed, (style, delimiter, letters) in enumerate([("-j1", ",", 'a";,=@# \t\r\n'), ("--tsv", "\t", 'a";,=@#')]):
		    random.seed(seed)
		    rows = [["n", "x1", "y1", "x2", "y2"]]
		    rows += [["".join(random.choices(letters, k=random.randint(1, 5))), str(i), "0", str(i), "1"] for i in range(3000)]
		    source = io.StringIO()
		    csv.writer(source, quoting=csv.QUOTE_ALL).writerows(rows)
		    written = rinter(source.getvalue(), "--excel", style)
		    assert [[cell.replace("'", "") for cell in row] for row in parse(written, delimiter)] == rows, seed
		    assert parse(rinter(written)) == parse(written, delimiter), seed
		    for cut_at in delimiter, ";":
		        assert not [cell for row in parse(written, cut_at) for cell in row if cell.startswith(("=", "@"))], seed
	EOF
}

@test "--excel refuses text that is not UTF-8, however late" {
	{ rows n,x1,y1,x2,y2 && seq -f %g,0,0,1,1 50000 && printf 'caf\xe9,-2,-2,-1,-1\n'; } >f
	rows -2,-2,-1,-1 >b
	refuses 'UTF-8.*--encoding' 'rinter -u --excel f b'
	gives 'rinter -u -H --excel --encoding cp1252 f b' $'\xef\xbb\xbfcaf\xc3\xa9,-2,-2,-1,-1\r'
}

@test "a new column may not take an old name" {
	refuses '"degree"' 'rinter --degree rooms.csv | rinter --degree'
	refuses '"area"' 'rows area,x1,y1,x2,y2 | rarea -g area'
}

# bats test_tags=threads
@test "the bytes are the same at any thread count, compressed too" {
	rgen -n 60k -s 3 -b 1e6,1e6 --size 1:9000 --groups 3 --with-id >f
	for command in 'rgen -n 100k -s 1 -z' 'rarea -m area,perimeter,depth f' 'rarea --pieces f' 'rarea --outline -g group f' \
		'rinter -z f' 'rinter --iou f f' 'rinter -g id --degree f' 'rfree f' 'rfree --top 9 f'; do
		$command -j 1 >one
		$command -j 5 | cmp - one
		RECTKIT_FORCE=portable $command -j 2 | cmp - one
	done
}

@test "gzip reads what we compress" {
	rgen -n 50k -s 1 -o a.csv.gz
	rgen -n 50k -s 1 | cmp - <(gzip -dc a.csv.gz)
}

@test "-o may name the input through a link, and keeps the link and the mode" {
	chmod 640 windows.csv
	ln -s windows.csv link
	rinter --pairs link -o link
	[ -L link ]
	gives 'stat -c %a windows.csv; cat windows.csv' 640 a,b editor,terminal
}

@test "-o creates the target of a dangling link, under the umask" {
	ln -s not-yet dangling
	(umask 077 && rarea rooms.csv -o dangling)
	gives 'stat -c %a not-yet' 600
}

@test "-o writes straight to a FIFO" {
	mkfifo fifo
	gives 'rarea rooms.csv -o fifo & cat fifo; wait $!' 68.84
	[ -p fifo ]
}

@test "-o appends to a descriptor that was opened so" {
	echo first >log
	rarea rooms.csv -o /dev/stdout >>log
	rarea rooms.csv -o /dev/fd/7 7>>log
	gives 'cat log' first 68.84 68.84
}

@test "--verbose says what it found" {
	warns 'separator ";", no header, corners in c1, c2, c3, c4.*reading took' "rows '0;0;1;1' | rarea --verbose" 1
}

@test "a short run draws no progress bar" {
	rarea --progress rooms.csv 2>bar
	[ ! -s bar ]
}

@test "the progress bar comes after a second, and is erased" {
	: >bar
	# shellcheck disable=SC2094 # the writer waits for what the reader draws
	{ rgen -s 1 && eventually 'grep -q reading bar'; } | TERM=xterm rarea --progress 2>bar
	grep -q 'rarea: reading .*B/s' bar
	[ "$(tail -c 4 bar)" = $'\r\033[K' ]
}

@test "the commands of a pipeline take turns at one bar" {
	script -qec '{ cat rooms.csv; sleep 1.8; } | rinter | rfree | rarea' /dev/null </dev/null >screen
	tr '\r' '\n' <screen | grep -o '^r[a-z]*: reading' >drawn
	gives 'uniq drawn | sort | uniq -d | wc -l' 0
}
