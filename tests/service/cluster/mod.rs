mod chaos;
mod connecting;
mod failures;
mod full;
mod replicas;

#[test]
fn no_job_is_lost_or_answered_twice_while_everything_is_killed() {
    let report = chaos::run(200);
    assert_eq!((report.lost, report.changed), (0, 0));
}
