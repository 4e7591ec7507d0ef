team = My team
team-lead = The people who report to you. Follow an application’s name to see why someone holds a role, or to revoke it.
team-request = Request for them
team-empty = Nobody reports to you
team-empty-hint = People appear here when you are recorded as their manager.
search-people = Name or address
