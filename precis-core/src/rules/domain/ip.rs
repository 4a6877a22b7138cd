//! The IPv6 addresses that stand in brackets for a domain name.

use core::fmt::{self, Write};
use core::net::Ipv6Addr;

/// The address of `[address]`. It has no zone.
pub fn parse(literal: &str) -> Option<Ipv6Addr> {
    literal.strip_prefix('[')?.strip_suffix(']')?.parse().ok()
}

/// RFC 5952. The standard library prints this form too, but has changed its mind before, and this output is stored.
pub fn write(address: Ipv6Addr, out: &mut impl Write) -> fmt::Result {
    // Section 5.
    if let Some([a, b, c, d]) = address.to_ipv4_mapped().map(|mapped| mapped.octets()) {
        return write!(out, "[::ffff:{a}.{b}.{c}.{d}]");
    }
    // Section 4.2: the first of the longest runs of two or more zeros is left out.
    let groups = address.segments();
    let runs = (0..groups.len())
        .rev()
        .map(|start| start..start + groups[start..].iter().take_while(|&&group| group == 0).count());
    let omitted = runs.max_by_key(ExactSizeIterator::len).filter(|run| run.len() >= 2).unwrap_or(0..0);

    out.write_char('[')?;
    for (at, group) in groups.into_iter().enumerate() {
        if !omitted.contains(&at) {
            write!(out, "{}{group:x}", if at == 0 || at == omitted.end { "" } else { ":" })?;
        } else if at == omitted.start {
            out.write_str("::")?;
        }
    }
    out.write_char(']')
}
