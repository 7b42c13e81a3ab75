use super::Session;

impl Session {}
