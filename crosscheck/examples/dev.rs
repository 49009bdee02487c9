use ferritic_source::Sources;
fn main() {
    std::thread::Builder::new()
        .stack_size(1 << 30)
        .spawn(|| {
            let (mut refs, mut n) = (0, 0);
            for d in std::env::args().skip(1) {
                let Ok(files) = std::fs::read_to_string(format!("{d}/files")) else { continue };
                let Ok(json) = std::fs::read(format!("{d}/reading.json")) else { continue };
                let mut s = Sources::default();
                for f in files.lines() {
                    s.add(f.replace("/tmp/cc/src/", ""), std::fs::read_to_string(f).unwrap());
                }
                let Some(p) = ferritic_frontend::compile(&mut s).program else {
                    println!("REJ {d}");
                    continue;
                };
                match ferritic_crosscheck::compare(&p, &s, &serde_json::from_slice(&json).unwrap()) {
                    Err(e) => println!("FAIL {d} {e}"),
                    Ok(c) => {
                        refs += c.references;
                        n += 1;
                        for x in c.differences {
                            let f = s.file(x.span.file);
                            let (l, col) = f.position(x.span.start);
                            println!(
                                "DIFF {}:{l}:{col}: {} @@ {}",
                                f.name,
                                x.problem.to_string().replace(&f.name, ""),
                                f.text.lines().nth(l - 1).unwrap_or("").trim().chars().take(150).collect::<String>()
                            );
                        }
                        for o in c.omissions {
                            println!("OMIT {:?} {}", o.problem.0, o.problem.1);
                        }
                    }
                }
            }
            println!("TOTAL {n} programs {refs} refs");
        })
        .unwrap()
        .join()
        .unwrap()
}
