//! Each expected value is what the real package prints, but for `\pu`, which only MathJax's mhchem has.
//! What only siunitx 2 reads, such as `\num{1+2i}`, is compared with its successor in siunitx 3.

use castex_core::math::Formulas;
use castex_core::pattern;

use super::write;

/// The formula without `\mathrm`, `\text` and braces. It must be ASCII, and must convert.
#[track_caller]
fn printed(kind: &str, options: &str, arguments: &str) -> String {
    thread_local!(static FORMULAS: Formulas = Formulas::new(&[]).unwrap());
    let arguments: Vec<_> = arguments.split('|').map(String::from).collect();
    let latex = write(kind, options, &arguments).unwrap();
    assert!(latex.is_ascii(), "{latex}");
    FORMULAS.with(|it| it.mathml(&latex, false)).unwrap_or_else(|error| panic!("{latex}: {error}"));
    pattern!(r"\\(mathrm|text) ?\{|[{}]|\\relax ").replace_all(&latex, "").into()
}

/// Each case is options, arguments with `|` between them, and what is printed.
#[track_caller]
fn check(kind: &str, cases: &[(&str, &str, &str)]) {
    for (options, arguments, expected) in cases {
        assert_eq!(printed(kind, options, arguments), *expected, "[{options}] {arguments}");
    }
}

#[test]
fn numbers() {
    check(
        "num",
        &[
            ("", "12345.67891", r"12\,345.678\,91"),
            ("", "1234.56789", r"1234.567\,89"),
            ("", ".5", "0.5"),
            ("", "+007.", "7"),
            ("", "-0,0", "0.0"),
            ("", "1d+05", r"1\times 10^5"),
            ("", "-e3", "-10^3"),
            ("", "1e0", "1"),
            ("", "+-3", r"\pm 3"),
            ("", r"\approx 5", r"\approx5"),
            ("locale=DE", "12345.6e3", r"12\,345,6\cdot 10^3"),
            ("locale=DE, locale = FR", "1.6e3", r"1,6\times 10^3"),
            ("group-separator={,}", "12345", "12,345"),
            ("group-digits=integer", "12345.12345", r"12\,345.12345"),
            ("digit-group-size=4", "12345678", r"1234\,5678"),
            ("minimum-decimal-digits=2,minimum-integer-digits=3", "1", "001.00"),
            ("drop-zero-decimal,print-implicit-plus", "2.00", "+2"),
            ("print-unity-mantissa=false", "1e3", "10^3"),
            ("parse-numbers=false", r"\sqrt2", r"\sqrt2"),
            ("", "1+2ie3", r"(1+2i)\times 10^3"),
            ("", "1-i", "1-i"),
        ],
    );
}

#[test]
fn uncertainties() {
    check(
        "qty",
        &[
            ("", "1.23 +- 0.04", "1.23(4)"),
            ("", r"1.2 \pm 0.04", "1.20(4)"),
            ("", "123.4(1.2)", "123.4(12)"),
            ("separate-uncertainty", "1.23(4)", r"1.23\pm 0.04"),
            ("separate-uncertainty", "12.3(12)e3", r"(12.3\pm 1.2)\times 10^3"),
            ("separate-uncertainty", "1.23(4)|m", r"(1.23\pm 0.04)\,m"),
            ("separate-uncertainty,multi-part-units=repeat", "1.2(1)|m", r"1.2\,m\pm 0.1\,m"),
        ],
    );
}

#[test]
fn rounding_and_exponents() {
    check(
        "num",
        &[
            ("round-mode=places", "1.005", "1.01"),
            ("round-mode=places", "9.999", "10.00"),
            ("round-mode=places", "-0.001", "0.00"),
            ("round-mode=places", "1.234(5)", "1.234(5)"),
            ("round-mode=places,round-precision=-1", "25", "30"),
            ("round-mode=places,round-pad=false", "1.2", "1.2"),
            ("round-mode=figures", "1234", "1200"),
            ("round-mode=figures", "0.00999", "0.010"),
            ("round-mode=figures", "2", "2.0"),
            ("round-mode=figures", "99.9", "100"),
            ("round-mode=uncertainty,round-precision=1", "1.2345(67)", "1.235(7)"),
            ("scientific-notation", "0.0120", r"1.20\times 10^-2"),
            ("exponent-mode=scientific", "1200", r"1.200\times 10^3"),
            ("exponent-mode=engineering", "0.0123", r"12.3\times 10^-3"),
            ("exponent-mode=fixed,fixed-exponent=2", "1234", r"12.34\times 10^2"),
            ("exponent-mode=scientific,round-mode=places", "9999", r"1.00\times 10^4"),
        ],
    );
}

#[test]
fn units() {
    let molar = r"\joule\per\mole\per\kelvin";
    check(
        "unit",
        &[
            ("", r"\kilo\gram\metre\per\square\second", r"kg\,m\,s^-2"),
            ("", r"\raiseto{4}\metre\kilogram\of{dry}", r"m^4\,kg_dry"),
            ("", r"\kWh\per\um", r"kW\,h\,\textmum^-1"),
            ("", "kg.m/s^2", r"kg\,m/s^2"),
            ("", r"\kilo W\per h", "kW/h"),
            ("", "µm °C", r"\textmum^\circC"),
            ("", r"\declaredprefix{my}\metre\per\declaredunit{\declaredunit{mi}}", r"mym\,mi^-1"),
            ("per-mode=symbol", molar, r"J/(mol\,K)"),
            ("per-mode=symbol,sticky-per", r"\joule\per\mole\kelvin", r"J/(mol\,K)"),
            ("per-mode=symbol", r"\per\second", "1/s"),
            ("per-mode=repeated-symbol", molar, "J/mol/K"),
            ("per-mode=fraction", molar, r"\fracJmol\,K"),
        ],
    );
    for name in super::units::names() {
        let argument =
            if ["raiseto", "tothe", "of", "highlight"].contains(&name) { "{red}" } else { "" };
        let printed = printed("unit", "", &format!("\\gram\\{name}{argument}\\gram"));
        assert!(printed.starts_with('g') && printed.len() > "gg".len(), "{name}: {printed}");
    }
}

#[test]
fn quantities() {
    check(
        "qty",
        &[
            ("", r"20|\celsius", r"20\,^\circC"),
            ("", r"20|\degree", r"20^\circ"),
            ("", r"5|\percent", r"5\,\%"),
            ("per-mode=symbol", r"3|\per\second", "3/s"),
            ("", r"1+2i|\ohm", r"(1+2i)\,\Omega "),
            ("", r"1x2|\metre", r"1\,m\times 2\,m"),
            ("product-units=power", r"1x2|\metre", r"1\times 2\,m^2"),
        ],
    );
    check(
        "qtylist",
        &[("", "1;2;3|m", r"1\,m, 2\,m and 3\,m"), ("language=ngerman", "1;2", "1 und 2")],
    );
    check(
        "qtyrange",
        &[
            ("", "1|2|m", r"1\,m to 2\,m"),
            ("range-units=single,range-phrase=--", "1|2|m", r"1--2\,m"),
            ("range-units=bracket", "1|2|m", r"(1 to 2)\,m"),
        ],
    );
    check(
        "ang",
        &[("", "12.5", r"12.5^\circ"), ("", "1;2;3", r"1^\circ2'3''"), ("", ";;3", "3''")],
    );
}

#[test]
fn numprint() {
    let style = r"output-decimal-marker={,},exponent-product=\cdot,group-minimum-digits=4";
    check(
        "numprint",
        &[
            (style, "1234.1234", r"1\,234,123\,4"),
            (style, "-1,5e-3", r"-1,5\cdot 10^-3"),
            (style, ",5|km", r"0,5\,km"),
        ],
    );
}

#[test]
fn chemistry() {
    let cases = [
        ("2H2 + O2 -> 2H2O", r"2\,H_2+O_2\longrightarrow 2\,H_2O"),
        ("SO4^2- + NH4+", "SO_4^2-+NH_4^+"),
        ("[AgCl2]-", "[AgCl_2]^-"),
        ("Fe^{II} Y^99+", r"Fe^II\ Y^99+"),
        ("^14_6C", r"^14_\phantom06C"),
        ("1/2 H2O + 0.5H2O + $n$ H2O", r"\tfrac12\,H_2O+0.5\,H_2O+n\,H_2O"),
        ("CuSO4.5H2O", r"CuSO_4\cdot 5\,H_2O"),
        (r"A ->[H2O][\Delta] B", r"A\xrightarrow[\Delta ]H_2OB"),
        ("A <=> B", r"A\rightleftharpoons B"),
        ("CO2(g) ^ + BaSO4 v", r"CO_2(g)\,\uparrow+BaSO_4\,\downarrow"),
        ("Cl-(aq) + 2e^- + e-", r"Cl^-(aq)+2\,e^-+e^-"),
        ("CH3-CH=CH2 + HC#N", r"CH_3-CH=CH_2+HC\equivN"),
        ("OCO^{.-}", r"OCO^\bullet -"),
    ];
    check("ce", &cases.map(|(text, expected)| ("", text, expected)));
    let exact = |text: &str| write("ce", "", &[text.into()]).unwrap();
    assert_eq!(exact("C_nH_{2n+2}"), r"\mathrm{C}_{n}\mathrm{H}_{2n+2}");
    assert_eq!(exact("CO3^2-_{(aq)}"), r"\mathrm{CO}_{3}{}^{2-}{}_{(\mathrm{aq})}");
    assert_eq!(exact(r"\alpha-Fe"), r"\alpha \text{-}\mathrm{Fe}");
    check(
        "pu",
        &[("", "1.2e3 kJ mol-1", r"1.2\cdot 10^3\,kJ\,mol^-1"), ("", "1,2 J//s", r"1,2\,\fracJs")],
    );
}

#[test]
fn systems() {
    let cases = [
        ("", "|2x+3y-z=1,-x+z=-2,y=5", r"2x&+&3y&-&z&=1\\-x&&&+&z&=-2\\&&y&&&=5"),
        ("", "yx|x+2y<=1,-y>0", r"2y&+&x&\leq 1\\-y&&&>0"),
        ("", "|x_{10}+3x_2=1@L_1", r"3x_2&+&x_10&=1&\quad L_1"),
        ("", "|x+1=2,2+y=0", r"x&&&+&1&=2\\&&y&+&2&=0"),
        ("", "|x=1@(L_*),y=2", r"x&&&=1&\quad (L_1)\\&&y&=2&\quad (L_2)"),
        ("aligned=false,separator=;", "|y+x=1,5;y=2", r"x+y&=1,5\\y&=2"),
    ];
    for (options, arguments, rows) in cases {
        let printed = printed("systeme", options, arguments);
        assert!(printed.ends_with(&format!("@l@l@{rows}\\endarray\\right.")), "{printed}");
    }
}

#[test]
fn mistakes_are_errors() {
    let deep = format!("{}m{}", "{".repeat(5000), "}".repeat(5000));
    let cases = [
        ("num", "abc"),
        ("unit", r"\squared\metre"),
        ("unit", &deep),
        ("ce", "A ->[x"),
        ("ang", "1;2;3;4"),
        ("other", ""),
    ];
    for (kind, argument) in cases {
        assert!(write(kind, "", &[argument.into()]).is_err(), "{kind}");
    }
}
