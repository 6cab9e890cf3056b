use super::*;

fn queue(threads: u64) -> Queue {
    let quota = Quota { total: 100, each: 100 };
    Queue::new(Capacity { threads, memory_mb: 100 }, quota, quota, quota)
}

fn ticket(id: u128, owner: u128, batch: Option<u128>, memory_mb: u64) -> Ticket {
    let need = Capacity { threads: 1, memory_mb };
    Ticket {
        id: Id::from_bits(id),
        owner: Owner(owner),
        batch: batch.map(Id::from_bits),
        terms: Terms::new(need, 1, None),
    }
}

fn run_next(queue: &mut Queue) -> u128 {
    let ticket = queue.start(false).unwrap();
    queue.finish(&ticket);
    ticket.id.bits()
}

#[test]
fn single_jobs_and_a_batch_take_turns() {
    let mut queue = queue(1);
    (11..15).for_each(|id| queue.push(ticket(id, 1, Some(10), 1)));
    assert_eq!(run_next(&mut queue), 11);
    queue.push(ticket(20, 1, None, 1));
    assert_eq!(run_next(&mut queue), 20);
    queue.push(ticket(21, 1, None, 1));
    assert_eq!([(); 4].map(|()| run_next(&mut queue)), [12, 21, 13, 14]);
    assert_eq!(queue.waiting(), 0);
}

#[test]
fn many_batches_give_a_caller_no_more_turns() {
    let mut queue = queue(1);
    (1..5).for_each(|batch| queue.push(ticket(batch * 10 + 1, 1, Some(batch * 10), 1)));
    assert_eq!(run_next(&mut queue), 11);
    (91..93).for_each(|id| queue.push(ticket(id, 2, None, 1)));
    assert_eq!([(); 5].map(|()| run_next(&mut queue)), [91, 21, 92, 31, 41]);
}

#[test]
fn a_caller_with_long_jobs_does_not_gather_all_the_workers() {
    let mut queue = queue(2);
    (1..4).for_each(|id| queue.push(ticket(id, 1, None, 1)));
    queue.start(false).unwrap();
    (11..14).for_each(|id| queue.push(ticket(id, 2, None, 1)));
    assert_eq!([(); 4].map(|()| run_next(&mut queue)), [11, 12, 13, 2]);
}

#[test]
fn a_job_that_waits_for_memory_is_overtaken_only_within_what_it_leaves_over() {
    let mut queue = queue(4);
    for (id, memory_mb) in [(1, 30), (2, 80), (3, 15), (4, 15)] {
        queue.push(ticket(id, 1, None, memory_mb));
    }
    let [first, overtaker] = [(); 2].map(|()| queue.start(false).unwrap());
    assert_eq!(overtaker.id.bits(), 3);
    assert!(queue.start(false).is_none());
    queue.finish(&first);
    assert_eq!(queue.start(false).unwrap().id.bits(), 2);
}
