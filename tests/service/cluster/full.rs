//! A JetStream that has reached its limit.

use crate::harness::levels::{NO_PLAYER, ONE_PUSH, collection};
use crate::harness::{Client, Nats, eventually};

const SERVER_LIMIT: &str = "jetstream { store_dir: n0, max_file_store: 300K }";
const ACCOUNT_LIMIT: &str = "accounts { A { jetstream { max_file: 300K }, users [{ user: a, password: a }] } }\nno_auth_user: a";

/// Submits ever smaller batches until not even one level fits, and returns those accepted.
fn fill(replica: &Client, level: &str) -> Vec<String> {
    let mut batches = Vec::new();
    for levels in [40, 1] {
        let submit = || replica.post("/v1/batches", collection(vec![level; levels]));
        let replies = std::iter::repeat_with(submit).take_while(|reply| reply.status != 503);
        batches.extend(replies.map(|reply| reply.location()));
    }
    batches
}

fn until_accepted(replica: &Client) {
    eventually(|| {
        (replica.post("/v1/batches", collection([ONE_PUSH; 40])).status == 202).then_some(())
    });
}

#[test]
fn a_full_jetstream_can_delete() {
    for (program, limit) in [(Nats::PACKAGED, SERVER_LIMIT), (Nats::CURRENT, ACCOUNT_LIMIT)] {
        let nats = Nats::of(program, 1, limit);
        let [replica, other] = [(); 2].map(|()| nats.replica(&[]));
        for path in fill(&replica, ONE_PUSH) {
            assert_eq!(replica.send("DELETE", &path).status, 204, "{program}");
            eventually(|| (other.get(&path).status == 404).then_some(()));
        }
        until_accepted(&other);
    }
}

#[test]
fn a_full_jetstream_can_expire_after_a_restart() {
    for (program, limit) in [(Nats::PACKAGED, ACCOUNT_LIMIT), (Nats::CURRENT, SERVER_LIMIT)] {
        let nats = Nats::of(program, 1, limit);
        let batches = fill(&nats.replica(&[]), NO_PLAYER);
        let replica = nats.replica(&["keep_seconds=1"]);
        for path in batches {
            eventually(|| (replica.get(&path).status == 404).then_some(()));
        }
        until_accepted(&replica);
    }
}
