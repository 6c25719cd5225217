//! Hands each request to the service that it is for.

use super::{Card, Sensors, Service, replies, snmp};

impl Card {
    /// `None` for a request that the card ignores.
    pub(crate) fn answer(
        &self,
        service: Service,
        request: &[u8],
        sensors: Sensors,
    ) -> Option<Vec<u8>> {
        match service {
            Service::Enpc => replies::enpc(self, request, sensors),
            Service::Star => replies::star(self, request),
            Service::StarStatus => replies::star_status(request, sensors),
            Service::Zebra => replies::zebra(self, request),
            Service::Xprinter => replies::clone(self, request, b"XP0001"),
            Service::Rongta => replies::clone(self, request, b"MP4200"),
            Service::Snmp => snmp::answer(self, request, sensors),
        }
    }
}
