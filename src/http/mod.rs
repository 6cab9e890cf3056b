//! The HTTP service: routes, wire types, events and errors.

mod app;
mod batch_view;
mod batches;
mod callers;
mod cross_site;
mod error;
mod events;
mod exports;
mod jobs;
mod levels;
mod malformed_request;
mod observe;
mod openapi;
mod operating;
mod page;
mod playing;
mod request;
mod response_budget;
mod server;
mod sse;
mod submit;
mod swagger_ui;
mod turns;
mod unread_body;

pub use app::App;
use axum::Router;
use axum::http::header::CACHE_CONTROL;
use axum::middleware::{from_fn, from_fn_with_state, map_response};
use axum::response::{IntoResponse, Response};
use error::ApiError;
pub use operating::worker_router;
pub use server::serve;
use tower_http::catch_panic::CatchPanicLayer;
use utoipa_axum::router::OpenApiRouter;

type Routes = OpenApiRouter<App>;

pub fn router(app: App) -> Router {
    let routes =
        Routes::new().merge(keyed(&app)).merge(playing::routes(&app)).merge(operating::routes());
    let (router, description) = routes.split_for_parts();
    router
        .merge(openapi::routes(description))
        .merge(page::routes())
        .fallback(async || ApiError::NoRoute)
        .method_not_allowed_fallback(async || ApiError::WrongMethod)
        .layer(CatchPanicLayer::custom(|_| ApiError::Internal.into_response()))
        .layer(from_fn(observe::request))
        .with_state(app)
}

/// The routes that need a key whenever the service has keys.
fn keyed(app: &App) -> Routes {
    let routes =
        [jobs::routes(), batches::routes(), levels::routes(), events::routes(), exports::routes()];
    let routes = routes.into_iter().fold(Routes::new(), Routes::merge);
    routes
        .route_layer(from_fn_with_state(app.clone(), response_budget::limit))
        .route_layer(from_fn_with_state(app.clone(), callers::admit))
        // Jobs change, and each belongs to one caller.
        .route_layer(map_response(async |response: Response| {
            ([(CACHE_CONTROL, "no-store")], response)
        }))
}
