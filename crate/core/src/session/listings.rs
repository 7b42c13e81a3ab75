//! The questions that can be asked of a study's listings.

use super::Session;
use crate::exhibit::Exhibit;
use crate::listing::{Cohorts, ListingKind};
use crate::notice::{Notice, Result};
use crate::report::listings::{ListedTriangles, ListingAccounts};
use crate::report::{self, Report};
use crate::study::{Data, ListingsFound, Study, listings};
use crate::table::Source;

impl Session {
    /// What a table lists. `None` for a table of sums, or one that cannot be read.
    pub fn listing_kind(&self, source: &Source) -> Option<ListingKind> {
        ListingKind::of(&*self.memory.table(source, "pasted", &mut Vec::new()).ok()?)
    }

    /// Which of the experience's tables are listings.
    pub fn listings_found(&self, data: &Data) -> ListingsFound {
        listings::found(&self.memory, data)
    }

    /// Every row, year and dollar of the listings: read, left out with the reason, and used.
    ///
    /// ```
    /// use ratebook_core::study::{Layout, Session, Study};
    /// use ratebook_core::table::Source;
    ///
    /// let mut study = Study::default();
    /// study.data.layout = Layout::ThreeTables;
    /// study.data.exposure = Source::of("Policy,Class,Start,End\n007,1,2022-01-01,2022-12-31\n");
    /// study.data.claims = Source::of("Claim no,Policy,Date,Cost\nA,007,2022-05-04,900\nB,008,2022-06-04,50\n");
    ///
    /// let claims = Session::default().reconciliation(&study)?.figures.claims;
    /// assert_eq!((claims.amount_read, claims.amount_used), (950.0, 900.0));
    /// assert_eq!(claims.lines[0].id, "claims-no-policy");
    /// # Ok::<(), ratebook_core::notice::Notice>(())
    /// ```
    pub fn reconciliation(&self, study: &Study) -> Result<Report<ListingAccounts>> {
        Ok(report::listings::reconciliation(study, &*listings::needed_book(&self.memory, &study.data)?))
    }

    /// The rows behind the line of the reconciliation that has this id, as they were given.
    pub fn listed_rows(&self, study: &Study, id: &str) -> Result<Exhibit> {
        report::listings::listed_rows(study, &*listings::needed_book(&self.memory, &study.data)?, id)
    }

    /// What each cap on large claims would do, and what the study's does to each class.
    pub fn large_claims(&self, study: &Study) -> Result<Report<()>> {
        Ok(report::listings::cap_report(study, &*listings::needed_book(&self.memory, &study.data)?))
    }

    /// The triangles of counts, payments and incurred cost, as far as the listing of claims gives them.
    pub fn listed_triangles(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<ListedTriangles>> {
        let book = listings::needed_book(&self.memory, &study.data)?;
        let cohorts = Cohorts::of_book(&book, study.data.listings.triangle_periods)?;
        let developing = listings::developing(&cohorts, &study.data);
        developing.into_iter().for_each(|measure| cohorts.describe(measure, notices));
        Ok(report::listings::triangles(study, &cohorts, developing))
    }

    /// The study with its listings' triangles and exposure under `development`, unless it has a triangle of its own.
    pub fn with_listed_tables(&self, study: &Study) -> Study {
        listings::with_listed_tables(&self.memory, study)
    }
}
