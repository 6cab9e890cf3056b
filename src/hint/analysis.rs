//! What a level designer is told.

use std::sync::Arc;

use serde::Serialize;
use utoipa::ToSchema;

use super::game::Game;
use crate::solver::Features;
use crate::solver::explain::Survey;

// The response to a request for an analysis. A doc comment would become part of the schema.
#[derive(Serialize, ToSchema)]
pub struct Analysis {
    #[serde(flatten, serialize_with = "shared")]
    #[schema(value_type = Survey)]
    survey: Arc<Survey>,
    /// The position after `moves`, in the coordinates of a job's cells.
    features: Features,
    /// If asked for: the start, and the position after each box's move in `moves`.
    #[schema(required)]
    trace: Option<Vec<TracePoint>>,
}

#[derive(Serialize, ToSchema)]
struct TracePoint {
    /// The moves played by then, pushes included.
    moves: usize,
    pushes: usize,
    features: Features,
}

fn shared<S: serde::Serializer>(survey: &Arc<Survey>, to: S) -> Result<S::Ok, S::Error> {
    Survey::serialize(survey, to)
}

impl Game {
    /// The analysis, if the level cache has it.
    pub(super) fn analysis(&self, traces: bool) -> Option<Analysis> {
        let (start, key) = (self.position_key(self.level.start()), (self.key(), traces));
        let entries = self.level_cache.read();
        let (survey, feature_traces) =
            (entries.surveys.get(&start)?.clone(), entries.feature_traces.get(&key)?.clone());
        drop(entries);
        let trace = traces.then(|| {
            let ends = self.played.steps(&self.level_cache.floor).into_iter().map(|step| step.end);
            let played = ends.map(|pushes| (self.played.pushes[pushes - 1].moves + 1, pushes));
            let points = [(0, 0)].into_iter().chain(played).zip(feature_traces.iter());
            points
                .map(|((moves, pushes), &features)| TracePoint { moves, pushes, features })
                .collect()
        });
        Some(Analysis { survey, features: *feature_traces.last()?, trace })
    }
}
