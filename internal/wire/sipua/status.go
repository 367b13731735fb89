package sipua

// The statuses that sipgo has no name for.
const (
	StatusIntervalTooSmall          = 422
	StatusBadEvent                  = 489
	StatusSecurityAgreementRequired = 494
	StatusPreconditionFailure       = 580
)

var reasons = map[int]string{
	100: "Trying", 180: "Ringing", 183: "Session Progress", 200: "OK",
	300: "Multiple Choices", 301: "Moved Permanently", 302: "Moved Temporarily", 305: "Use Proxy", 380: "Alternative Service",
	400: "Bad Request", 401: "Unauthorized", 403: "Forbidden", 404: "Not Found", 405: "Method Not Allowed",
	407: "Proxy Authentication Required", 408: "Request Timeout", 420: "Bad Extension", 422: "Session Interval Too Small", 423: "Interval Too Brief",
	480: "Temporarily Unavailable", 481: "Call/Transaction Does Not Exist", 486: "Busy Here", 487: "Request Terminated",
	488: "Not Acceptable Here", 489: "Bad Event", 494: "Security Agreement Required",
	500: "Server Internal Error", 501: "Not Implemented", 502: "Bad Gateway", 503: "Service Unavailable", 504: "Server Time-out",
	580: "Precondition Failure",
	600: "Busy Everywhere", 603: "Decline", 604: "Does Not Exist Anywhere", 606: "Not Acceptable",
}

// The classes of RFC 3261 21.
var classes = map[int]string{3: "Redirection", 4: "Request Failure", 5: "Server Failure", 6: "Global Failure"}

func reasonOf(status int) string {
	if reason, known := reasons[status]; known {
		return reason
	}
	return classes[status/100]
}
