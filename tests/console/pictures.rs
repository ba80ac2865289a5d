//! Pictures written to files. `tests/transcripts/pictures.ijx` has those drawn as text.

use super::*;

/// The red, green and blue of each pixel of a PNG file.
fn pixels(folder: &Folder, name: &str) -> Vec<[u8; 3]> {
    let file = std::io::BufReader::new(fs::File::open(folder.path(name)).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut bytes).unwrap();
    bytes.as_chunks().0.to_vec()
}

#[test]
fn text_in_an_svg_stays_text() {
    let folder = Folder::new();
    let sentence = "'my plot.svg;title <script>é & co;key a<b,c' plot i. 2 5";
    assert_eq!(folder.run(&["-e", sentence]), success(""));
    let parts = ["<svg", "<text", "&lt;script&gt;é &amp; co", "a&lt;b", "<polyline", "</svg>"];
    assert_holds(&folder.read("my plot.svg"), &parts);
}

#[test]
fn a_png_has_the_colours_asked_for() {
    let folder = Folder::new();
    let sentences = "'a.png;color 255 0 0' plot ^ j. 0.1 * i. 64\n('b.png' ; 2 3 $ 0 0 255 0 255 0) viewmat 0 1 1 1";
    assert_eq!(folder.pipe(&[], sentences), success(""));
    let count =
        |name, colour| pixels(&folder, name).into_iter().filter(|&pixel| pixel == colour).count();
    assert!(count("a.png", [255, 0, 0]) > 2000);
    assert_eq!(
        (count("b.png", [0, 255, 0]) as f64 / count("b.png", [0, 0, 255]) as f64).round(),
        3.0
    );
}

#[test]
fn a_long_series_makes_a_small_file() {
    let folder = Folder::new();
    assert_eq!(folder.run(&["-e", "'a.svg' plot 1000 | *: i. 200000"]), success(""));
    assert!(folder.read("a.svg").len() < 100_000);
}

#[test]
fn awkward_data_are_drawn() {
    for data in [
        "5",
        "3 3 3",
        "1 _ 2 __ 3",
        "_1.7e308 1.7e308",
        "1e_320 0",
        "1j1 1j1",
        "1e300j1 0j1.00001",
        "1r3 2x",
        "1 300 $ 1 0",
    ] {
        // Complex numbers have no order to make bins by.
        let counted = if data.contains('j') { "'point'" } else { "'hist'" };
        let options = ["''", "'a.svg'", "'a.svg;type bar,point'", counted, "'a.svg;polar'"];
        let sentences = options.map(|x| format!("{x} plot {data}\n{x} viewmat {data}\n"));
        let (status, printed) = Folder::new().pipe(&[], sentences.concat());
        assert_eq!(status, 0, "{data}: {printed}");
    }
}

#[test]
fn a_failed_write_is_reported() {
    assert_fails(
        Folder::new().run(&["-e", "'no/a.png' plot 1 2"]),
        &["|file name error", "no/a.png"],
    );
}

/// The SVG file of a plot, which is drawn without a word.
fn svg(options: &str, data: &str) -> String {
    let folder = Folder::new();
    assert_eq!(folder.run(&["-e", &format!("'a.svg;{options}' plot {data}")]), success(""));
    folder.read("a.svg")
}

fn texts(svg: &str) -> Vec<&str> {
    let elements = svg.split("<text").skip(1);
    elements.map(|element| element.split(['>', '<']).nth(1).unwrap().trim()).collect()
}

/// How many elements of a kind have the colour red.
fn red(svg: &str, element: &str) -> usize {
    svg.lines().filter(|line| line.starts_with(element) && line.contains("#FF0000")).count()
}

#[test]
fn an_unknown_option_is_reported_and_the_picture_drawn() {
    for (option, near) in [
        ("titel A", "title"),
        ("legend a,b", "key"),
        ("ylim 0 9", "yrange"),
        ("type barr", "bar"),
        ("scatter", "point"),
        ("color gren", "green"),
    ] {
        let folder = Folder::new();
        let (status, printed) = folder.run(&["-e", &format!("'{option};a.svg' plot 1 4 9")]);
        assert_holds(&printed, &["|note: ", &format!("did you mean {near}?")]);
        assert_eq!((status, folder.read("a.svg")), (0, svg("pensize 2", "1 4 9")));
    }
}

#[test]
fn a_label_is_a_caption_or_names_the_ticks() {
    let captions = svg("xlabel Time in s;ylabel <b>Mass</b>", "1 4 9 16");
    assert!(texts(&captions).contains(&"Time in s"));
    assert!(texts(&captions).contains(&"&lt;b&gt;Mass&lt;/b&gt;"));
    let ticks = svg("xlabel Jan Feb Mar;ylabel \"low\" \"very high\"", "1 4 9");
    assert_eq!(texts(&ticks), ["Jan", "Feb", "Mar", "low", "very high"]);
    assert!(texts(&svg("xlabel \"Time in s\"", "1 4 9")).contains(&"Time in s"));
}

#[test]
fn a_logarithmic_axis_takes_exact_numbers_of_any_size() {
    assert!(texts(&svg("ylog 1", "! i. 500x")).contains(&"1e1000"));
    assert!(texts(&svg("xlog 1", "(% 10x ^ 100 * i. 11) ; i. 11")).contains(&"1e_1000"));
    let (status, printed) = Folder::new().run(&["-e", "'a.svg' plot ! i. 500x"]);
    assert_eq!((status, printed.contains("ylog 1")), (0, true));
}

#[test]
fn a_line_breaks_at_poles_and_gaps() {
    for (data, lines, dots) in [
        ("_5 5 ; '3&o.'", 5, 0),
        ("_1 1 ; '%'", 2, 0),
        ("_2 2 ; '%: <: *: y'", 2, 0),
        ("_2 2 ; '{{ y [ assert 1 < | y }}\"0'", 2, 0),
        ("1 2 _. 3 _ 4 5", 2, 1),
        ("_5 5 ; '<.'", 1, 0),
    ] {
        let svg = svg("color 255 0 0", data);
        assert_eq!((red(&svg, "<polyline"), red(&svg, "<circle")), (lines, dots), "{data}");
    }
}

#[test]
fn greek_and_mathematical_letters_show_in_a_png() {
    let folder = Folder::new();
    let titles = ["π", "∑", "\u{e000}", "𝛑"];
    let pictures = titles.map(|title| {
        assert_eq!(folder.run(&["-e", &format!("'a.png;title {title}' plot 1 2")]), success(""));
        pixels(&folder, "a.png")
    });
    let [pi, sum, missing, bold_pi] = &pictures;
    assert!(pi != sum && pi != missing && sum != missing && pi == bold_pi);
}

#[test]
fn a_histogram_has_a_bar_for_each_bin() {
    let bars = |options, data| red(&svg(&format!("hist;color 255 0 0;{options}"), data), "<rect");
    assert_eq!(bars("", "100 $ 1 2 3 5"), 4);
    assert_eq!(bars("bins 7", "%: i. 1000"), 7);
    assert_eq!((bars("", "0 1 5 ; 3 4"), bars("", "0 1 5 ; 3 4 2")), (2, 3));
}

#[test]
fn the_slices_of_a_pie_have_their_shares() {
    let folder = Folder::new();
    assert_eq!(folder.run(&["-e", "'a.png;pie;color 255 0 0 0 0 255' plot 3 1"]), success(""));
    let pixels = pixels(&folder, "a.png");
    let count = |colour| pixels.iter().filter(|&&pixel| pixel == colour).count() as f64;
    assert!((count([255, 0, 0]) / count([0, 0, 255]) - 3.0).abs() < 0.05);
    assert_eq!(texts(&svg("pie;key a<b,c", "3 1")), ["a&lt;b 75%", "c 25%"]);
}

#[test]
fn a_constant_radius_is_a_circle() {
    let folder = Folder::new();
    assert_eq!(folder.run(&["-e", "'a.png;polar;color 255 0 0' plot 90 # 2"]), success(""));
    let pixels = pixels(&folder, "a.png").into_iter().enumerate();
    let radius = |at: usize| ((at % 1200) as f64 - 600.0).hypot((at / 1200) as f64 - 450.0);
    let radii = Vec::from_iter(pixels.filter(|it| it.1 == [255, 0, 0]).map(|it| radius(it.0)));
    assert!(radii.len() > 2000 && radii.iter().all(|radius| (radius - radii[0]).abs() < 5.0));
}

#[test]
fn a_surface_is_painted_from_the_back() {
    let facets = |svg: &str| {
        let fills = svg.lines().filter(|line| line.starts_with("<polygon"));
        Vec::from_iter(fills.map(|line| line.split_once("fill=\"#").unwrap().1[..2].to_owned()))
    };
    let ramp = |viewpoint| {
        facets(&svg(&format!("surface;color 0 0 0 255 0 0;viewpoint {viewpoint}"), "2 #\"0 i. 9"))
    };
    assert_eq!(ramp("1 0.2 1").len(), 8);
    assert!(ramp("1 0.2 1").is_sorted() && ramp("_1 0.2 1").iter().rev().is_sorted());
    assert_eq!(facets(&svg("surface", "0 1 4 ; 0 1 5 ; '*'")).len(), 20);
    assert_eq!(facets(&svg("wire", "_. (< 1 1)} i. 4 4")).len(), 5);
    assert_eq!(facets(&svg("surface", "i. 300 300")).len(), 2500);
}

#[test]
fn data_that_do_not_suit_the_type_are_refused() {
    for (sentence, part) in [
        ("'pie' plot 1 _2", "not negative"),
        ("'pie' plot 0 0", "above 0"),
        ("'pie' plot i. 2 2", "needs a list"),
        ("'surface' plot 1 2 3", "at least 2 by 2"),
        ("'surface' plot 1 2 ; 1 2 ; i. 3 2", "x cannot be"),
        ("'surface' plot 2 2 $ _.", "no finite point"),
        ("'surface;viewpoint 0 0 0' plot i. 2 2", "viewpoint"),
        ("'hist' plot 1 2 3 4 ; 5 6", "2 middles or 3 edges"),
        ("'hist;bins 0' plot 1 2", "bins"),
        ("'hist' plot _ _.", "no finite point"),
        ("'polar' plot ''", "no finite point"),
        ("plot 0 1 ; 'nosuch y'", "nosuch"),
    ] {
        assert_fails(Folder::new().run(&["-e", sentence]), &[part]);
    }
}
