//! What a submission leads to. Once a write has happened, an error would invite the caller to repeat it.

use crate::http::{Request, Response};
use crate::{Client, Error, Representation};

pub(super) async fn of(owner: &Representation, request: Request) -> Result<Representation, Error> {
    let client = &owner.client;
    let method = request.method.clone();
    let response = client.send(request).await?;
    if response.method != method {
        return after_redirect(client, response);
    }
    let location = response.location().and_then(Result::ok);
    let answer = Representation::read(client, response)?;
    if answer.format().is_some() || method.is_safe() {
        return Ok(answer);
    }
    let Some(location) = location else { return Ok(answer.with_url_of(owner)) };
    Ok(match client.fetch(location).await {
        Ok(found) => found.with_status(answer.status()),
        Err(error) => answer.with_warning(&format!("its Location was not fetched: {error}")),
    })
}

/// The server has said "see other". That there is nothing to see does not undo the write, but any
/// other failure, such as a demand to log in, may mean that it never happened.
fn after_redirect(client: &Client, response: Response) -> Result<Representation, Error> {
    if matches!(response.status, 404 | 405 | 410) {
        let warning = format!("it redirects to {}, which is a {}", response.url, response.status);
        let bare = Response { status: 303, body: Default::default(), ..response };
        return Ok(Representation::unread(client, bare, &warning));
    }
    Representation::read(client, response)
}
