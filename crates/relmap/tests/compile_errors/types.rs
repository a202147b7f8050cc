use relmap::{Request, Runner, ToResource};

struct Artist;

#[derive(ToResource)]
struct Album {
    #[relmap(has_one)]
    artist: Artist,
}

#[derive(ToResource)]
struct Track {
    artist: Artist,
}

#[derive(ToResource)]
#[relmap(form(input = Artist))]
struct Shelf;

fn serve(runner: &Runner) {
    runner.respond(&vec![Artist], &Request::new("/"));
}

fn main() {}
