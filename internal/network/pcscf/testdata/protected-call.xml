<?xml version="1.0" encoding="UTF-8"?>
<!-- The answer to the challenge, and a call with preconditions. Security-Verify makes the INVITE longer than the MTU. -->
<scenario name="protected call">
  <send><![CDATA[
    REGISTER sip:ims.test SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:001010000000001@ims.test>;tag=[pid]
    To: <sip:001010000000001@ims.test>
    Call-ID: [call_id]
    CSeq: 2 REGISTER
    Contact: <sip:[local_ip]:[local_port];sos>
    Expires: 600000
    Require: sec-agree
    Security-Client: [client]
    Security-Verify: [server]
    Authorization: Digest username="001010000000001@ims.test",realm="ims.test",uri="sip:ims.test",nonce="[nonce]",response="[response]",algorithm=AKAv1-MD5,qop=auth,nc=00000001,cnonce="c"
    Content-Length: 0
  ]]></send>
  <recv response="200"/>

  <send><![CDATA[
    INVITE urn:service:sos SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:001010000000001@ims.test>;tag=[pid]
    To: <urn:service:sos>
    Call-ID: [call_id]
    CSeq: 3 INVITE
    Contact: <sip:[local_ip]:[local_port]>
    Require: sec-agree
    Security-Verify: [server]
    Supported: 100rel, precondition
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=- 1 1 IN IP[local_ip_type] [media_ip]
    s=-
    c=IN IP[media_ip_type] [media_ip]
    t=0 0
    m=audio [media_port] RTP/AVP 97
    a=rtpmap:97 AMR-WB/16000
    a=curr:qos local none
    a=curr:qos remote none
    a=des:qos mandatory local sendrecv
    a=des:qos optional remote sendrecv
    a=inactive
  ]]></send>
  <recv response="100"/>
  <recv response="183"/>

  <send><![CDATA[
    PRACK sip:psap@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:001010000000001@ims.test>;tag=[pid]
    To: <urn:service:sos>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 4 PRACK
    RAck: 1 3 INVITE
    Content-Length: 0
  ]]></send>
  <recv response="200"/>

  <send><![CDATA[
    UPDATE sip:psap@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:001010000000001@ims.test>;tag=[pid]
    To: <urn:service:sos>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 5 UPDATE
    Contact: <sip:[local_ip]:[local_port]>
    Require: precondition
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=- 1 2 IN IP[local_ip_type] [media_ip]
    s=-
    c=IN IP[media_ip_type] [media_ip]
    t=0 0
    m=audio [media_port] RTP/AVP 97
    a=rtpmap:97 AMR-WB/16000
    a=curr:qos local sendrecv
    a=curr:qos remote none
    a=des:qos mandatory local sendrecv
    a=des:qos optional remote sendrecv
    a=sendrecv
  ]]></send>
  <recv response="200"/>
  <recv response="180"/>
  <recv response="200"/>

  <send><![CDATA[
    ACK sip:psap@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:001010000000001@ims.test>;tag=[pid]
    To: <urn:service:sos>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 3 ACK
    Content-Length: 0
  ]]></send>
  <send><![CDATA[
    BYE sip:psap@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:001010000000001@ims.test>;tag=[pid]
    To: <urn:service:sos>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 6 BYE
    Content-Length: 0
  ]]></send>
  <recv response="200"/>
</scenario>
