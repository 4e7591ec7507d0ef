//! The headers that every answer carries unless its handler has set them.

use axum::extract::Request;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::Response;

macro_rules! policy {
    ($more:literal) => {
        concat!(
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; frame-src 'self'; ",
            "connect-src 'self'; base-uri 'none'; frame-ancestors 'none'",
            $more
        )
    };
}

/// For a form whose answer redirects to an application: browsers hold `form-action` against redirects too.
pub fn allow_leaving(mut response: Response) -> Response {
    response.headers_mut().insert(header::CONTENT_SECURITY_POLICY, HeaderValue::from_static(policy!("")));
    response
}

pub fn allow_images_from(origin: &str, mut response: Response) -> crate::Result {
    let policy = HeaderValue::try_from(policy!("").replace("img-src", &format!("img-src {origin}")))
        .map_err(crate::Failure::internal)?;
    response.headers_mut().insert(header::CONTENT_SECURITY_POLICY, policy);
    Ok(response)
}

pub async fn protect<Answer: Future<Output = Response>>(
    app: &crate::App,
    request: Request,
    next: impl FnOnce(Request) -> Answer,
) -> Response {
    // These paths are also served on applications' hosts, which Placet must not commit to HTTPS.
    let pins_https = app.public_url.starts_with("https:") && !request.uri().path().starts_with("/_pep/");
    let mut response = next(request).await;
    if pins_https {
        response
            .headers_mut()
            .insert(header::STRICT_TRANSPORT_SECURITY, HeaderValue::from_static("max-age=31536000"));
    }
    if [StatusCode::TOO_MANY_REQUESTS, StatusCode::SERVICE_UNAVAILABLE].contains(&response.status()) {
        response.headers_mut().entry(header::RETRY_AFTER).or_insert(HeaderValue::from_static("30"));
    }
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, policy!("; form-action 'self'")),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-store"),
    ] {
        response.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
    }
    response
}
