mod backup;
mod durability;
#[cfg(target_os = "linux")]
mod full_disk;
mod settings;
mod store;
