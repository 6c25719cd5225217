//! Simulated point-of-sale printers.
