use crate::{Gaps, Padding, address_of};
use std::io;

/// Collects the serialized form of one value, with zeros for the bytes that come from its padding.
pub struct ZeroingWriter {
    gaps: Gaps,
    pub bytes: Vec<u8>,
}

impl ZeroingWriter {
    /// `value` must not move until it has been written.
    pub fn for_value(value: &impl Padding) -> Self {
        let mut gaps = Gaps::new();
        value.find_gaps(address_of(value), &mut gaps);
        Self { gaps, bytes: Vec::new() }
    }
}

impl io::Write for ZeroingWriter {
    fn write(&mut self, source: &[u8]) -> io::Result<usize> {
        for byte in source {
            let is_padding = self.gaps.iter().any(|gap| gap.contains(&address_of(byte)));
            self.bytes.push(if is_padding { 0 } else { *byte });
        }
        Ok(source.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
