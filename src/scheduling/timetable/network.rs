//! Tasks as a graph. Each has a node for its start and one for its finish, so that a link to or from a summary
//! holds for everything in it.

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use crate::model::{Project, Task, TaskId};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Node {
    Start(usize),
    Finish(usize),
}

/// The nesting and links of some tasks, which are named by their indices.
pub struct Network {
    pub parent: Vec<Option<usize>>,
    pub children: Vec<Vec<usize>>,
    pub predecessors: Vec<Vec<usize>>,
    pub successors: Vec<Vec<usize>>,
    /// The nodes, each after all that lead to it. The links of a circle are left out.
    pub order: Vec<Node>,
    /// Each circle's links, as a task and its predecessor.
    pub circles: Vec<Vec<(usize, usize)>>,
}

impl Network {
    pub fn of(project: &Project, tasks: &[&Task]) -> Self {
        let index_of: FxHashMap<TaskId, usize> = tasks.iter().map(|task| task.id).zip(0..).collect();
        let parent_of = |task: &&Task| {
            task.parent
                .filter(|parent| !project.ancestry(*parent).contains(&task.id))
                .and_then(|id| index_of.get(&id).copied())
        };
        let parent: Vec<_> = tasks.iter().map(parent_of).collect();
        let links = tasks.iter().zip(0..).flat_map(|(task, index)| {
            task.after.iter().filter_map(|before| index_of.get(before)).map(move |before| (index, *before))
        });
        let mut links: Vec<(usize, usize)> = links.collect();

        // In the graph, task `i` starts at node `2 * i` and finishes at node `2 * i + 1`.
        let components = |links: &[(usize, usize)]| {
            let nests = parent.iter().zip(0..).filter_map(|(parent, child)| Some(((*parent)?, child)));
            let edges =
                (0..tasks.len())
                    .map(|task| (task * 2, task * 2 + 1))
                    .chain(nests.flat_map(|(parent, child)| {
                        [(parent * 2, child * 2), (child * 2 + 1, parent * 2 + 1)]
                    }))
                    .chain(links.iter().map(|(task, before)| (before * 2 + 1, task * 2)));
            petgraph::algo::kosaraju_scc(&DiGraph::<(), (), usize>::from_edges(edges))
        };
        let mut circles = Vec::new();
        for nodes in components(&links).into_iter().filter(|nodes| nodes.len() > 1) {
            let has = |node: usize| nodes.contains(&NodeIndex::new(node));
            circles.push(
                links.extract_if(.., |(task, before)| has(*task * 2) && has(*before * 2 + 1)).collect(),
            );
        }
        let node = |node: NodeIndex<usize>| match node.index() {
            index if index % 2 == 0 => Node::Start(index / 2),
            index => Node::Finish(index / 2),
        };
        let order = components(&links).into_iter().rev().flatten().map(node).collect();

        let mut children = vec![Vec::new(); tasks.len()];
        let mut predecessors = vec![Vec::new(); tasks.len()];
        let mut successors = vec![Vec::new(); tasks.len()];
        for (child, parent) in parent.iter().enumerate() {
            if let Some(parent) = parent {
                children[*parent].push(child);
            }
        }
        for (task, before) in links {
            predecessors[task].push(before);
            successors[before].push(task);
        }
        Self { parent, children, predecessors, successors, order, circles }
    }
}

/// Returns each circle of tasks that wait for each other, as its links: a task and its predecessor.
pub fn circles_of_tasks(project: &Project) -> Vec<Vec<(TaskId, TaskId)>> {
    let tasks: Vec<_> = project.tasks.iter().collect();
    let named =
        |links: Vec<(usize, usize)>| links.into_iter().map(|(a, b)| (tasks[a].id, tasks[b].id)).collect();
    Network::of(project, &tasks).circles.into_iter().map(named).collect()
}
