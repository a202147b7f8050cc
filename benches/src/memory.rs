//! The peak memory of a stream, each in a process of its own. It needs Linux's `/proc`.

use std::process::Command;

use relmap::{Collection, Request};

use crate::workload::{FORMATS, Format, PROSE, Site, each_article};

pub const CHILD: &str = "stream";

pub fn stream_and_report(format: Format, count: usize) {
    let request = Request::new("/articles").accept(format.media_type);
    Site::new()
        .0
        .stream(Collection::new(each_article(count, PROSE)), &request)
        .write_to(std::io::sink())
        .expect("a whole stream");
    let status = std::fs::read_to_string("/proc/self/status").expect("Linux");
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).expect("a peak");
    print!("{}", peak.trim().trim_end_matches(" kB"));
}

fn peak_megabytes(format: Format, count: usize) -> f64 {
    let output = Command::new(std::env::current_exe().expect("a path"))
        .args([CHILD, format.name, &count.to_string()])
        .output()
        .expect("a child");
    String::from_utf8_lossy(&output.stdout).parse::<f64>().expect("kibibytes") * 1024.0 / 1e6
}

pub fn table() {
    println!("| Peak resident MB of a stream | 1,000 articles | 1,000,000 |\n|---|---|---|");
    for format in FORMATS {
        println!(
            "| {} | {:.1} | {:.1} |",
            format.name,
            peak_megabytes(format, 1000),
            peak_megabytes(format, 1_000_000)
        );
    }
}
