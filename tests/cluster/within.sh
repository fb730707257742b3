#!/bin/sh
# usage: unshare -n sh within.sh ssh|slurm COMMAND...
# Runs the command with two nodes, n1 and n2, on the loopback of this namespace, and then stops what it started.
set -eu
state=$(mktemp -d)
daemons=

finish() {
	status=$?
	[ "$status" = 0 ] || tail -n 20 "$state"/*.log >&2
	for pid in $daemons; do kill "$pid" 2>/dev/null || true; done
	wait
	rm -rf "$state"
	exit "$status"
}
trap finish EXIT
trap 'exit 1' INT TERM

daemon() {
	"$@" >>"$state/daemons.log" 2>&1 </dev/null &
	daemons="$! $daemons"
}

await() {
	for _ in $(seq 150); do
		"$@" >/dev/null 2>&1 && return
		sleep 0.2
	done
	echo "gave up waiting for: $*" >&2
	return 1
}

start_ssh() {
	ssh-keygen -q -t ed25519 -N '' -f "$state/host"
	ssh-keygen -q -t ed25519 -N '' -f "$state/user"
	mkdir -p /run/sshd
	for node in 1 2; do
		mkdir "$state/n$node"
		cat >"$state/sshd$node" <<-EOF
			ListenAddress 127.0.0.1:220$node
			HostKey $state/host
			AuthorizedKeysFile $state/user.pub
			StrictModes no
			PidFile none
			ForceCommand cd $state/n$node && HOME=\$PWD NODE=n$node PATH='$PATH' sh -c "\$SSH_ORIGINAL_COMMAND"
		EOF
		daemon /usr/sbin/sshd -D -e -f "$state/sshd$node"
		printf 'Host n%s\nPort 220%s\n' "$node" "$node" >>"$state/ssh"
	done
	cat >>"$state/ssh" <<-EOF
		Host *
		HostName 127.0.0.1
		HostKeyAlias nodes
		IdentityFile $state/user
		UserKnownHostsFile $state/known
		BatchMode yes
	EOF
	echo "nodes $(cat "$state/host.pub")" >"$state/known"
	export PARALLEL_SSH="ssh -F $state/ssh" PARALLEL_HOME="$state"
	await ssh -F "$state/ssh" n1 true
	await ssh -F "$state/ssh" n2 true
}

both_nodes_idle() {
	[ "$(sinfo -h -t idle -o %D)" = 2 ]
}

start_slurm() {
	# Without an address besides the loopback's, the resolver gives Slurm none at all.
	ip link add here type veth peer name there
	ip address add 192.0.2.1/24 dev here
	ip link set here up
	mungekey --create --keyfile="$state/key"
	daemon munged --foreground --force --key-file="$state/key" --socket="$state/munge" --pid-file="$state/munged.pid" \
		--seed-file="$state/seed"
	mkdir "$state/controller" "$state/n1" "$state/n2"
	export SLURM_CONF="$state/slurm.conf"
	cat >"$SLURM_CONF" <<-EOF
		ClusterName=rectkit
		SlurmctldHost=$(hostname -s)(127.0.0.1)
		AuthInfo=socket=$state/munge
		StateSaveLocation=$state/controller
		SlurmdSpoolDir=$state/%n
		SlurmctldPidFile=$state/controller.pid
		SlurmdPidFile=$state/%n.pid
		SlurmctldLogFile=$state/controller.log
		SlurmdLogFile=$state/%n.log
		ProctrackType=proctrack/linuxproc
		TaskPlugin=task/none
		MpiDefault=none
		MailProg=/bin/true
		SchedulerParameters=batch_sched_delay=0
		NodeName=n1 NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 Port=7001 CPUs=1
		NodeName=n2 NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 Port=7002 CPUs=1
		PartitionName=all Nodes=ALL Default=YES State=UP
	EOF
	await munge --no-input --socket="$state/munge"
	daemon slurmctld -D
	daemon slurmd -D -N n1
	daemon slurmd -D -N n2
	await both_nodes_idle
}

[ "$(ip -o link | grep -c 'state UP')" = 0 ] || {
	echo 'this must run in a network namespace of its own' >&2
	exit 1
}
ip link set lo up
"start_$1"
shift
"$@"
