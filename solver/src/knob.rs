pub fn or(name: &str, d: u64) -> u64 {
    static K: std::sync::LazyLock<std::collections::HashMap<String, u64>> =
        std::sync::LazyLock::new(|| std::env::vars().filter_map(|(k, v)| Some((k, v.parse().ok()?))).collect());
    K.get(name).copied().unwrap_or(d)
}
pub fn key(vc: &ferritic_systemfr::vc::Vc) -> String {
    let d = |s: String| s.split(|c: char| !c.is_ascii_digit()).filter(|p| !p.is_empty()).collect::<Vec<_>>().join(".");
    format!(
        "{}/{}/{}/{}/{}",
        vc.function.name,
        vc.reason.kind.name().replace(' ', "_"),
        d(format!("{:?}", vc.site)),
        d(format!("{:?}", vc.reason.clause)),
        vc.context.entries().into_iter().count()
    )
}
pub fn skips(key: &str) -> bool {
    static K: std::sync::LazyLock<Option<std::collections::HashSet<String>>> = std::sync::LazyLock::new(|| {
        std::env::var("ONLY").ok().map(|f| {
            std::fs::read_to_string(f)
                .unwrap()
                .lines()
                .filter_map(|l| Some(l.split_whitespace().next()?.to_string()))
                .collect()
        })
    });
    K.as_ref().is_some_and(|k| !k.contains(key))
}
pub fn log(key: &str, d: &crate::Decision, units: u64, t: std::time::Duration) {
    use std::io::Write;
    static F: std::sync::LazyLock<Option<std::fs::File>> =
        std::sync::LazyLock::new(|| std::env::var("LOG").ok().map(|f| std::fs::File::create(f).unwrap()));
    if let Some(mut f) = F.as_ref() {
        f.write_all(
            format!(
                "{key} {} {units} {}\n",
                match d {
                    crate::Decision::Proved(_) => "ok",
                    crate::Decision::Refuted { .. } => "REFUTED",
                    _ => "UNK",
                },
                t.as_millis()
            )
            .as_bytes(),
        )
        .unwrap();
    }
}

pub fn strategies() -> &'static [crate::tuning::Strategy] {
    use crate::tuning::*;
    // ST=contract.def.behind.proof.helper.nested.distance.inline.exact.delay(k),...
    static S: std::sync::LazyLock<Option<Vec<Strategy>>> = std::sync::LazyLock::new(|| {
        Some(
            std::env::var("ST")
                .ok()?
                .split(',')
                .map(|s| {
                    let n: Vec<u32> = s.split('.').map(|x| x.parse().unwrap()).chain([0, 0]).collect();
                    Strategy {
                        costs: UnfoldingCosts {
                            contract: n[0],
                            definition: n[1],
                            body_behind_contract: n[2],
                            proof: n[3],
                            helper: n[4],
                            nested: n[5],
                            distance: n[6],
                        },
                        exact_only: n[8] == 1,
                        delay: n[9] as u64 * 1000,
                    }
                })
                .collect(),
        )
    });
    S.as_deref().unwrap_or(&STRATEGIES)
}
