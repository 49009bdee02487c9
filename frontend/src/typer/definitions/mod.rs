//! The parts of a definition, each worked out when it is first needed.

mod annotations;
mod checks;
mod classes;
mod forwarders;
mod functions;
mod overriding;
