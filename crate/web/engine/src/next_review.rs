use super::*;

methods! {}
