use serde_json::{Map, Value, json};

use crate::client::{Client, HAL_FORMS, JSON_API, invoice};

const ROLES: [&str; 3] = ["auditor", "clerk", "accountant"];

/// Each form's name, method and the end of its URL.
const ACTIONS: [(&str, &str, &str); 5] = [
    ("delete", "DELETE", ""),
    ("edit", "PUT", ""),
    ("issue", "POST", "/issue"),
    ("pay", "POST", "/pay"),
    ("void", "POST", "/void"),
];

/// The steps that lead to each state, and the forms that each of `ROLES` then has.
const STATES: [(&[&str], [&[&str]; 3]); 4] = [
    (&[], [&[], &["delete", "edit", "issue"], &["delete", "edit", "issue"]]),
    (&["issue"], [&[], &[], &["pay", "void"]]),
    (&["issue", "pay"], [&[], &[], &[]]),
    (&["issue", "void"], [&[], &[], &[]]),
];

async fn invoice_after(client: &Client, steps: &[&str]) -> String {
    let url = client.draft().await;
    for step in steps {
        client.role("accountant").call("POST", &format!("{url}/{step}")).await.json(200);
    }
    url
}

#[tokio::test]
async fn an_action_has_a_form_exactly_when_it_is_allowed() {
    let client = Client::sample().await;
    for (steps, forms_by_role) in STATES {
        for (role, forms) in ROLES.into_iter().zip(forms_by_role) {
            for (name, method, end) in ACTIONS {
                let case = format!("{name} by {role} after {steps:?}");
                let url = invoice_after(&client, steps).await;
                let caller = client.role(role).having_seen(&url).await;
                let before = caller.get(&url).await;
                let is_allowed = forms.contains(&name);
                assert_eq!(before["_templates"][name].is_object(), is_allowed, "{case}");

                let reply = caller.send_json(method, &format!("{url}{end}"), &invoice()).await;
                if is_allowed {
                    assert!(matches!(reply.status, 200 | 204), "{case}: {reply:?}");
                } else {
                    assert!(matches!(reply.status, 403 | 409), "{case}: {reply:?}");
                    assert_eq!(caller.get(&url).await, before, "{case}");
                }
            }
        }
    }
}

#[tokio::test]
async fn an_auditor_cannot_create() {
    let auditor = Client::sample().await.role("auditor");
    assert!(auditor.get("/invoices").await["_links"]["create-form"].is_null());
    auditor.call("GET", "/invoices/new").await.json(403);
    auditor.send_json("POST", "/invoices", &invoice()).await.json(403);
}

#[tokio::test]
async fn the_role_is_checked_and_caches_are_told() {
    let client = Client::sample().await;
    client.role("king").call("GET", "/").await.json(400);
    let headers = client.call("GET", "/invoices/1").await.headers;
    let vary: Vec<_> = headers.get_all("vary").iter().map(|v| v.to_str().unwrap()).collect();
    assert!(vary.join(",").contains("X-Role") && vary.join(",").contains("Accept"), "{vary:?}");
}

#[tokio::test]
async fn the_edit_form_sent_untouched_changes_nothing() {
    let client = Client::sample().await;
    let url = client.draft().await;
    let before = client.get(&url).await;
    let mut body = Map::new();
    for field in before["_templates"]["edit"]["properties"].as_array().unwrap() {
        let value = field.get("value").unwrap_or(&field["options"]["selectedValues"][0]);
        if !value.is_null() {
            body.insert(field["name"].as_str().unwrap().to_owned(), value.clone());
        }
    }
    let target = before["_templates"]["edit"]["target"].as_str().unwrap();
    let after = client.send_json("PUT", target, &Value::Object(body)).await.json(200);
    assert_eq!(after.to_string().replace("_version=2", "_version=1"), before.to_string());
}

#[tokio::test]
async fn editing_replaces_the_lines_and_deleting_leaves_no_row() {
    let client = Client::sample().await;
    let before = client.row_counts().await;
    let url = client.draft().await;

    let mut body = invoice();
    body["lines"] = json!([{"track": 4, "quantity": 2}]);
    body["payment"] = json!({"method": "transfer", "days": 30});
    let edited = client.having_seen(&url).await.send_json("PUT", &url, &body).await.json(200);
    assert_eq!((&edited["total"], &edited["payment"]), (&json!("4.00"), &body["payment"]));
    client.call("GET", &format!("{url}/lines/2")).await.json(404);

    assert_eq!(client.having_seen(&url).await.call("DELETE", &url).await.status, 204);
    assert_eq!(client.row_counts().await, before);
}

#[tokio::test]
async fn a_draft_is_changed_only_by_one_who_saw_its_version() {
    let client = Client::sample().await;
    let url = client.draft().await;
    client.send_json("PUT", &url, &invoice()).await.json(428);
    client.call("DELETE", &url).await.json(428);

    let seen =
        client.accept(JSON_API).having_seen(&format!("{url}?include=")).await.accept(HAL_FORMS);
    let mut writers = tokio::task::JoinSet::new();
    for quantity in 1..=20 {
        let (writer, url, mut body) = (seen.clone(), url.clone(), invoice());
        body["lines"] = json!([{"track": 4, "quantity": quantity}]);
        writers.spawn(async move { (writer.send_json("PUT", &url, &body).await.status, quantity) });
    }
    let mut outcomes = writers.join_all().await;
    outcomes.sort_unstable();
    assert!(
        outcomes[0].0 == 200 && outcomes[1..].iter().all(|(status, _)| *status == 412),
        "{outcomes:?}"
    );
    assert_eq!(client.get(&format!("{url}/lines/1")).await["quantity"], outcomes[0].1);

    seen.call("POST", &format!("{url}/issue")).await.json(412);
    seen.call("DELETE", &url).await.json(412);
}
