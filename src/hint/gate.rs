//! How a search thread is paused, hurried and stopped.

use std::panic::RefUnwindSafe;
use std::time::Instant;

use parking_lot::{Condvar, Mutex};

use crate::solver::advice::Pace;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Somebody waits, and wants any solution by then.
    Run(Instant),
    Pause,
    Stop,
}

#[derive(Debug)]
pub struct Gate {
    order: Mutex<Order>,
    changed: Condvar,
}

impl Gate {
    pub fn new(due: Instant) -> Gate {
        Gate { order: Mutex::new(Order::Run(due)), changed: Condvar::new() }
    }

    pub fn give(&self, order: Order) {
        let mut given = self.order.lock();
        *given = match (*given, order) {
            (Order::Run(due), Order::Run(other)) => Order::Run(due.max(other)),
            _ => order,
        };
        self.changed.notify_all();
    }

    pub fn is_paused(&self) -> bool {
        *self.order.lock() == Order::Pause
    }

    /// Blocks while paused. Then it gives the time that an answer is due, or none to stop.
    pub fn pass(&self) -> Option<Instant> {
        let mut order = self.order.lock();
        self.changed.wait_while(&mut order, |order| *order == Order::Pause);
        match *order {
            Order::Run(due) => Some(due),
            Order::Pause | Order::Stop => None,
        }
    }
}

// The lock guards one value that is replaced whole, so a panic cannot leave it half changed.
impl RefUnwindSafe for Gate {}

impl Pace for Gate {
    fn may_go_on(&self) -> bool {
        self.pass().is_some()
    }
}
