use relmap::ToResource;

#[derive(ToResource)]
#[relmap(href = "/albums/{id")]
#[relmap(link(rel = "artist", href = "/artists/{artist_id}"))]
#[relmap(link(rel = "search", href = "/albums{?q}", open = "q,page"))]
#[relmap(link(rel = "token", href = "/t/{secret}"))]
struct Album {
    id: u64,
    #[serde(skip)]
    secret: String,
}

fn main() {}
