//! What a level designer is told.

use std::sync::Arc;

use serde::Serialize;

use super::game::Game;
use crate::puzzle::Square;
use crate::solver::Features;
use crate::solver::explain::Survey;

/// A level's dead squares, rooms, hotspots and packing plan.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub struct Analysis {
    #[serde(flatten, serialize_with = "shared")]
    #[cfg_attr(feature = "server", schema(value_type = Survey))]
    survey: Arc<Survey>,
    /// The position after `moves`, in the coordinates of a job's cells.
    features: Features,
    /// If asked for: the start, and the position after each box's move in `moves`.
    #[cfg_attr(feature = "server", schema(required))]
    trace: Option<Vec<TracePoint>>,
    /// What was odd about the level.
    warnings: Vec<String>,
}

/// The rest is read through [`Serialize`], in the shape of the HTTP API's answer.
impl Analysis {
    /// Floor from which a box can reach no goal.
    pub fn dead_squares(&self) -> &[Square] {
        &self.survey.dead_squares
    }

    /// The feature values of the position after the moves.
    pub fn features(&self) -> Features {
        self.features
    }
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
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
        let warnings = self.level.warnings().to_vec();
        Some(Analysis { survey, features: *feature_traces.last()?, trace, warnings })
    }
}
