//! The command line.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use clap::{Arg, Args, Command, Parser, Subcommand, ValueEnum, ValueHint};
use encoding_rs::Encoding;
use precis_core::{PROFILES, Profile, UnicodeVersion};

const EXAMPLES: &str = "\
Examples:
  precis enforce UsernameCaseMapped Juliet
  precis explain UsernameCaseMapped 'romeo montague'
  precis audit users.txt --from SASLprep --to UsernameCaseMapped

A PROFILE is a name, then any options after commas: UsernameCaseMapped,unicode=6.3,max-bytes=64.
`precis profiles` lists them. Put -- before a TEXT that starts with a hyphen.

Exit status: 0 all is well; 1 a refusal, a mismatch or a finding; 2 wrong usage or unreadable input.";

/// Is this username, password, nickname or address allowed, and what is its canonical form?
#[derive(Parser)]
#[command(name = "precis", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub verb: Verb,
}

#[derive(Subcommand)]
pub enum Verb {
    /// Print the canonical form of each string, or an empty line if it is refused
    #[command(
        after_help = "Examples:\n  precis enforce UsernameCaseMapped Juliet ROMEO\n  precis enforce Jid < addresses.txt"
    )]
    Enforce {
        /// A profile name, or a line with options
        #[arg(value_parser = ProfileParser, hide_possible_values = true)]
        profile: Box<Profile>,
        /// The strings; without any, one a line from standard input
        #[arg(value_name = "TEXT")]
        texts: Vec<OsString>,
    },
    /// Say whether two strings have the same key
    #[command(after_help = "Example:\n  precis compare Nickname 'St  Peter' 'st peter'")]
    Compare {
        /// A profile name, or a line with options
        #[arg(value_parser = ProfileParser, hide_possible_values = true)]
        profile: Box<Profile>,
        /// The first string
        a: OsString,
        /// The second string
        b: OsString,
    },
    /// Show what each step does to a string, and each character at fault
    #[command(after_help = "Example:\n  precis explain UsernameCaseMapped 'Henry Ⅳ'")]
    Explain {
        /// A profile name, or a line with options
        #[arg(value_parser = ProfileParser, hide_possible_values = true)]
        profile: Box<Profile>,
        /// The string
        text: OsString,
    },
    /// Report which accounts of a list would break under a profile
    #[command(after_help = "Examples:\n  precis audit users.txt --from SASLprep --to UsernameCaseMapped\n  \
                            precis audit export.csv --column jid --from JidRfc6122 --to Jid --format json")]
    Audit(AuditOptions),
    /// List the built-in profiles and their options
    #[command(after_help = "Example:\n  precis profiles")]
    Profiles,
    /// Print the derived property of every code point, in IANA's CSV layout
    #[command(after_help = "Examples:\n  precis table --unicode 6.3\n  precis table --idna")]
    Table {
        /// The property of IDNA2008, not that of PRECIS
        #[arg(long)]
        idna: bool,
        /// Treat code points newer than this version as unassigned
        #[arg(long, value_name = "VERSION", default_value = precis_core::UNICODE_VERSION)]
        unicode: UnicodeVersion,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(precis completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct AuditOptions {
    /// One name a line, or a table with --column; - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// The profile to move to
    #[arg(long, value_name = "PROFILE", value_parser = ProfileParser, hide_possible_values = true)]
    pub to: Box<Profile>,
    /// The profile in use today; without it, each name is taken as it is stored
    #[arg(long, value_name = "PROFILE", value_parser = ProfileParser, hide_possible_values = true)]
    pub from: Option<Box<Profile>>,
    /// Read a CSV or TSV file, and take the names from the column with this header
    #[arg(long, value_name = "NAME")]
    pub column: Option<String>,
    /// The encoding of a file that is neither UTF-8 nor UTF-16, such as windows-1252
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
    /// Also report accounts that look alike
    #[arg(long)]
    pub lookalikes: bool,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Csv,
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    // These spellings are common, though they are not the standard's.
    let squeezed = name.to_ascii_lowercase().replace(['-', '_'], "");
    let aliases =
        [("macroman", "macintosh"), ("cp932", "shift_jis"), ("cp936", "gbk"), ("cp949", "euc-kr"), ("cp950", "big5")];
    let alias = aliases.iter().find(|(alias, _)| *alias == squeezed).map_or(squeezed.as_str(), |(_, label)| label);
    let spellings = [name, &name.replace('_', "-"), alias];
    let found = spellings.iter().find_map(|spelling| Encoding::for_label_no_replacement(spelling.as_bytes()));
    found.ok_or(
        "expected a name of the WHATWG Encoding Standard, such as windows-1252, iso-8859-2, shift_jis or utf-16le",
    )
}

/// Takes any profile line, and offers the built-in names to shell completion.
#[derive(Clone)]
struct ProfileParser;

impl TypedValueParser for ProfileParser {
    type Value = Box<Profile>;

    fn parse_ref(&self, command: &Command, argument: Option<&Arg>, value: &OsStr) -> Result<Self::Value, clap::Error> {
        StringValueParser::new().try_map(|line| line.parse().map(Box::new)).parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(PROFILES.iter().map(|profile| PossibleValue::new(profile.to_string()))))
    }
}
