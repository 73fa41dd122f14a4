//! Sites that a one-node Slurm cannot stand for: several clusters, and a limit on submitted jobs.
//! The stand-ins behave as the manual pages of `sbatch` and `squeue` say.

use std::os::unix::fs::PermissionsExt;

use crate::support::*;

/// Queues each task of an array as a file, unless that would pass the limit.
const SBATCH: &str = r#"#!/bin/sh
cluster=${SLURM_CLUSTERS:-${SBATCH_CLUSTERS:-home}}
[ "$cluster" != all ] || cluster=far
for word; do case $word in --clusters=*) cluster=${word#*=} ;; --array=0-*) last=${word#*-*-*-} ;; esac; done
mkdir -p "queue/$cluster"
if [ $(($(ls "queue/$cluster" | wc -l) + last + 1)) -gt "${LIMIT:-99}" ]; then
    echo "sbatch: error: ${REFUSAL:-QOSMaxSubmitJobPerUserLimit}" >&2; exit 1
fi
script=$(cat)
for task in $(seq 0 "$last"); do
    printf 'SLURM_ARRAY_TASK_ID=%s\n%s\n' "$task" "$script" > "queue/$cluster/$$_$task"; echo "$cluster" >> submitted
done
[ "$cluster" = home ] && echo "Submitted batch job $$" || echo "Submitted batch job $$ on cluster $cluster"
"#;

/// Lists one cluster's jobs, and then lets them all run.
const SQUEUE: &str = r#"#!/bin/sh
cluster=home
for word; do case $word in --clusters=other) exit 1 ;; --clusters=*) cluster=${word#*=}; echo "CLUSTER: $cluster" ;; esac; done
[ -z "$SQUEUE_PARTITION$SQUEUE_STATES" ] || exit 0
for job in queue/"$cluster"/*; do
    [ -e "$job" ] || continue
    basename "$job"; sh "$job"; rm "$job"
done
"#;

const SCONTROL: &str = "#!/bin/sh\n[ \"$SLURM_CLUSTERS\" != all ] || exit 1\necho 'MaxArraySize = 1001'\n";

/// Runs a campaign of five tasks, and returns its exit code and the cluster of each task that was submitted.
fn campaign_at(environment: &[(&str, &str)], flags: &[&str]) -> (Option<i32>, String) {
    let sandbox = Sandbox::new();
    for (name, text) in [("bin/sbatch", SBATCH), ("bin/squeue", SQUEUE), ("bin/scontrol", SCONTROL)] {
        std::fs::set_permissions(sandbox.write(name, text).path(name), std::fs::Permissions::from_mode(0o755)).unwrap();
    }
    sandbox.write("day.txt", std::fs::read(case("one_speed.txt")).unwrap()).write("submitted", "");
    sandbox.write("study.yaml", "instances: day.txt\nmethods: [envelope]\nseeds: 5\n");
    let path = format!("{}:{}", sandbox.path("bin").display(), std::env::var("PATH").unwrap());
    let mut command = sandbox.command(&["campaign", "run", "study.yaml", "--out", "out", "--engine", "slurm"]);
    let output = command.args(flags).env("PATH", path).envs(environment.iter().copied()).output().unwrap();
    (output.status.code(), sandbox.read("submitted"))
}

#[test]
fn jobs_are_found_on_another_cluster_and_past_the_users_filters() {
    assert_eq!(campaign_at(&[], &["--sbatch-option=--clusters=far"]), (Some(0), "far\n".repeat(5)));
    assert_eq!(campaign_at(&[("SBATCH_CLUSTERS", "far")], &[]), (Some(0), "far\n".repeat(5)));
    assert_eq!(campaign_at(&[("SLURM_CLUSTERS", "all")], &[]), (Some(0), "far\n".repeat(5)));
    assert_eq!(
        campaign_at(&[("SLURM_CLUSTERS", "far"), ("SBATCH_CLUSTERS", "other")], &[]),
        (Some(0), "far\n".repeat(5))
    );
    let filters = [("SQUEUE_PARTITION", "other"), ("SQUEUE_STATES", "R")];
    assert_eq!(campaign_at(&filters, &[]), (Some(0), "home\n".repeat(5)));
}

#[test]
fn a_limit_on_submitted_jobs_is_met_in_portions() {
    let full = ("REFUSAL", "Batch job submission failed: MaxJobCount limit reached");
    assert_eq!(campaign_at(&[("LIMIT", "2"), full], &[]), (Some(0), "home\n".repeat(5)));
    assert_eq!(campaign_at(&[("LIMIT", "2")], &[]), (Some(0), "home\n".repeat(5)));
    // With no room at all, and no job of ours to wait for, waiting would never end.
    assert_eq!(campaign_at(&[("LIMIT", "0")], &[]), (Some(1), String::new()));
}
