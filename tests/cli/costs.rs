//! Estimates, budgets and orders.

use crate::common::Folder;

fn column(folder: &Folder, table: &str, column: &str) -> Vec<serde_json::Value> {
    folder.table(&["p.ron", table]).iter().map(|row| row[column].clone()).collect()
}

#[test]
fn sheets_give_an_estimate_balances_and_a_printed_order() {
    let folder = Folder::new();
    let import = |text: &str| {
        folder.write("a.csv", text);
        folder.ok(&["import", "p.ron", "a.csv", "--schedule", "Plan"])
    };
    import("storey,space,seats\nOne,A,1\nTwo,B,1\n");
    import("person_id,name,space\n1,Ann,A\n");
    import("person_id,to_space,crates\n1,B,3\n");
    folder.assert_fails(&["estimate", "p.ron", "--schedule", "Plan"], 1, "The rate card is empty");
    import("rate;amount\nperson;€ 1.000,10\ncrate;0,125\n");
    let run = folder.ok(&["estimate", "p.ron", "--schedule", "Plan"]);
    assert!(run.out.contains("Total: 1000.48 EUR") && run.err.contains("other-storey"), "{run:?}");

    let costs = "cost_schedule,description,parent,quantity,unit_cost,total\nWorks,Paint,,,,99\nWorks,Walls,Paint,3,2.5,\nWorks,Walls,Paint,4,,10\n";
    for _ in 0..2 {
        let run = import(costs);
        assert!((run.out + &run.err).contains("Its total is not 99 but 17.50"));
    }
    assert_eq!(column(&folder, "costs", "total"), ["1000.10", "0.38", "17.50", "7.50", "10.00"]);

    import("budget,name,amount\nB1,Moves,100\nB2,Moves,50\n");
    import("order,kind,description,status,budget,total\n7,purchase,=Crates,Issued,B2,60.5\n");
    assert_eq!(column(&folder, "budgets", "balance"), ["100.00", "-10.50"]);
    assert!(folder.ok(&["check", "p.ron"]).out.contains("over-budget"));
    for (row, words) in [
        ("8,work,WorkDone,Moves", "Several budgets"),
        ("8,work,ItemsReceived,B1", "no status of a work order"),
    ] {
        folder.write("a.csv", &format!("order,kind,status,budget\n{row}\n"));
        folder.assert_fails(&["import", "p.ron", "a.csv"], 2, words);
    }

    folder.ok(&["export", "p.ron", "order", "--of", "7", "-o", "order.pdf"]);
    let text = pdf_extract::extract_text(folder.path("order.pdf")).unwrap();
    assert!(text.contains("=Crates") && text.contains("60.50"), "{text}");
    folder.ok(&["export", "p.ron", "cost-schedule", "--of", "works", "-o", "works.xlsx"]);
    let mut book: calamine::Xlsx<_> = calamine::open_workbook(folder.path("works.xlsx")).unwrap();
    let cost_lines = calamine::Reader::worksheet_range(&mut book, "Costs").unwrap();
    assert_eq!(cost_lines.rows().filter_map(|row| calamine::DataType::get_float(&row[6])).sum::<f64>(), 17.5);
}
