# Source this under `isolated`, as root. It starts a Slurm of four nodes, whose files are all in TMPDIR.
# The nodes claim more CPUs and GPUs than the machine has, so that the shipped scripts run unchanged.
home=$TMPDIR/slurm
mkdir -p "$home"/{state,node1,node2,node3,node4}
export SLURM_CONF=$home/slurm.conf

settings=(
  ClusterName=private "SlurmctldHost=$(hostname -s)(127.0.0.1)" SlurmUser=root "AuthInfo=socket=$home/munge"
  "StateSaveLocation=$home/state" "SlurmctldPidFile=$home/state/pid" "SlurmctldLogFile=$home/state/log"
  # PMIx makes a folder under TmpFS, so each node needs its own.
  "SlurmdSpoolDir=$home/%n" "TmpFS=$home/%n" "SlurmdPidFile=$home/%n/pid" "SlurmdLogFile=$home/%n/log"
  # No cgroups are needed.
  ProctrackType=proctrack/linuxproc TaskPlugin=task/none
  SelectType=select/cons_tres SelectTypeParameters=CR_CPU GresTypes=gpu SlurmdParameters=config_overrides
  SchedulerParameters=sched_interval=1,batch_sched_delay=0 MpiDefault=none
  "NodeName=node[1-4] NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 Port=[17001-17004] CPUs=16 Gres=gpu:4"
  "PartitionName=all Default=YES State=UP Nodes=ALL"
)
printf '%s\n' "${settings[@]}" >"$SLURM_CONF"
printf 'Name=gpu File=/dev/%s\n' null zero full random >"$home/gres.conf"

# Usage: await COMMAND...
await() {
  for _ in $(seq 2400); do
    "$@" && return
    sleep 0.05
  done
  echo "gave up waiting for: $*" >&2
  tail "$home"/*/log slurm-*.out >&2
  exit 1
}

all_idle() { [ "$(sinfo --noheader --states=idle --format=%D)" = 4 ]; }
no_jobs() { [ -z "$(squeue --noheader)" ]; }

is_requeued() { scontrol show job "$1" | tr -d '\n' | grep -q 'JobState=PENDING.*Restarts=1'; }

# Slurm would otherwise hold the job for two minutes. It kills one that starts in the second of its requeue.
start_when_requeued() {
  await is_requeued "$1"
  scontrol update JobId="$1" StartTime=now+2
}

# On one core, a job lasts about as long on any machine.
taskset --cpu-list --pid "$(awk '/Cpus_allowed_list/ { print $2 + 0 }' /proc/self/status)" $$ >/dev/null

mungekey --create --keyfile "$home/key"
munged --force --key-file "$home/key" --socket "$home/munge" --pid-file "$home/munge.pid" \
  --seed-file "$home/seed" --log-file "$home/munge.log" 2>/dev/null
slurmctld -c
for node in node{1..4}; do slurmd -N "$node"; done
await all_idle
