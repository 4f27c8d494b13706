//! A search for "mouse" finds and highlights "mice": `cargo run --example search --features tantivy`

use lemmaton::Model;
use lemmaton::tantivy::LemmaTokenizer;
use tantivy::collector::TopDocs;
use tantivy::query::QueryParser;
use tantivy::schema::{IndexRecordOption, Schema, TextFieldIndexing, TextOptions};
use tantivy::snippet::SnippetGenerator;
use tantivy::{Index, TantivyDocument, doc};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let indexing =
        TextFieldIndexing::default().set_tokenizer("lemmas").set_index_option(IndexRecordOption::WithFreqsAndPositions);
    let mut schema = Schema::builder();
    let body = schema.add_text_field("body", TextOptions::default().set_indexing_options(indexing).set_stored());
    let index = Index::create_in_ram(schema.build());
    index.tokenizers().register("lemmas", LemmaTokenizer::new(Model::load("en")?)?);

    let mut writer = index.writer(50_000_000)?;
    for text in ["Three blind mice ran after the farmer", "The cat slept"] {
        writer.add_document(doc!(body => text))?;
    }
    writer.commit()?;

    let searcher = index.reader()?.searcher();
    let query = QueryParser::for_index(&index, vec![body]).parse_query("mouse")?;
    let snippets = SnippetGenerator::create(&searcher, &query, body)?;
    for (_, address) in searcher.search(&query, &TopDocs::with_limit(10).order_by_score())? {
        println!("{}", snippets.snippet_from_doc(&searcher.doc::<TantivyDocument>(address)?).to_html());
    }
    Ok(())
}
